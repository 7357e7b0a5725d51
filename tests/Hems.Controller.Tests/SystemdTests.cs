using System.Net.Sockets;
using System.Text;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

public sealed class SystemdTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [FactWith(Needs.Systemd)]
    public void The_unit_is_valid_and_hardened()
    {
        var text = File.ReadAllText(Repository.File("deploy/systemd/hems.service"))
            .Replace("/usr/bin/hems", LiveHome.Program, StringComparison.Ordinal);
        var unit = folder.Write("hems.service", text);

        using var verify = new ChildProcess("systemd-analyze", "verify", "--man=no", unit);
        using var security = new ChildProcess("systemd-analyze", "security", "--offline=true", "--threshold=30", unit);

        Assert.Equal((0, 0), (verify.Wait(), security.Wait()));
        Assert.DoesNotContain("hems.service", verify.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("usbserial")]
    [InlineData("cdc_acm")]
    [InlineData("i2c_dev")]
    public void The_module_of_an_adapter_is_loaded_before_the_unit_starts(string module)
    {
        var units = File.ReadLines(Repository.File("deploy/systemd/hems.service"))
            .TakeWhile(line => line != "[Service]")
            .Select(line => line.Split('=', ' '))
            .SelectMany(words => words.Skip(1).Select(unit => (Key: words[0], Unit: unit)))
            .ToLookup(each => each.Key, each => each.Unit);

        Assert.Contains($"modprobe@{module}.service", units["Wants"].Intersect(units["After"]));
    }

    [FactWith(Needs.Mosquitto | Needs.Pymodbus)]
    public void It_reports_to_systemd_and_reloads_only_a_sound_site_file()
    {
        using var socket = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        socket.Bind(new UnixDomainSocketEndPoint(folder.Path("notify")));
        using var home = new LiveHome();
        var (told, buffer) = (new List<string>(), new byte[100]);
        void Await(string what, Func<bool> holds) => home.Await(what, () =>
            {
                while (socket.Available > 0)
                {
                    told.Add(Encoding.UTF8.GetString(buffer, 0, socket.Receive(buffer)));
                }

                return holds();
            });
        void Reload(string from, string to)
        {
            File.WriteAllText(
                home.SitePath,
                File.ReadAllText(home.SitePath).Replace(from, to, StringComparison.Ordinal)
            );
            home.Service.Signal("HUP");
        }

        home.Variables.Add($"NOTIFY_SOCKET={folder.Path("notify")}");
        home.Variables.Add("JOURNAL_STREAM=1:1");
        home.Broker.Start();
        home.ReportRoom("21");
        home.Start();
        Await("ready and alive", () => told.Contains("READY=1") && told.Contains("WATCHDOG=1"));

        Reload("setpoint_c: 21", "setpoint_c: warm");
        Await("a refusal", () =>
            home.Service.Errors.Contains("The old site file stays in force", StringComparison.Ordinal)
        );
        Reload("setpoint_c: warm", "setpoint_c: 23");
        Await("the new setpoint", () => home.Broker.Seen($"{LiveHome.Prefix}zone/house/setpoint") is [.., "23"]);
        Await("control", () =>
            home
                .Broker.Seen($"{LiveHome.Prefix}plan")
                .Any(plan => plan.Contains("\"low_c\":23", StringComparison.Ordinal))
        );

        Assert.DoesNotContain("STOPPING=1", told);
        home.Service.Signal("TERM");
        Await("the end", () => told.Contains("STOPPING=1") && home.Service.Process.HasExited);
        Assert.Equal(0, home.Service.Wait());
        Assert.All(home.Service.Errors.Split('\n'), line => Assert.Matches(@"^<\d>", line));
    }
}
