using System.Net;
using System.Net.Sockets;

namespace Hems.Controller.Tests;

public sealed class ProfileOptionTests : IDisposable
{
    private const string Offset = "--set heat_pump.control=offset --curve-level 0";
    private const string Garage = "--set batteries.0.name=garage --set batteries.0.capacity_kwh=5";

    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [Theory]
    [InlineData("--profile luxtronic", "there is no profile \"luxtronic\". Did you mean luxtronik\\?")]
    [InlineData("--profile dsmr-p1", "dsmr-p1 only reads")]
    [InlineData("--profile shelly-relay", "cannot steer the heat pump by control: power. .*control=sg-ready")]
    [InlineData("--profile sonnen --set battery=null", "sonnen steers a battery, and the site has none")]
    [InlineData("--profile sonnen --profile solax", "solax steers a battery, and each of the site's has its profile")]
    [InlineData("--profile luxtronik --set zones=null --set heat_pump=null --set hot_water=null", "the site has none")]
    [InlineData("--profile luxtronik --profile luxtronik", "a site has one heat pump")]
    public void A_profile_that_cannot_be_run_is_refused_with_the_way_out(string options, string message) =>
        Simulate(options).AssertRefused($"^--profile: .*{message}");

    [Theory]
    [InlineData("--profile", "gpio-relays")]
    [InlineData("--set", "devices=[{profile: gpio-relays, sg_ready: [5, 6]}]")]
    public void Planned_blocks_are_refused_through_a_contact_without_a_timer(string option, string value) =>
        Simulate("--set heat_pump.control=sg-ready --set heat_pump.planned_blocks=true", option, value)
            .AssertRefused("planned_blocks needs a contact that opens by itself, and a block by gpio-relays");

    [Fact]
    public void Planned_blocks_are_refused_where_heat_is_ordered() =>
        Simulate("--set heat_pump.planned_blocks=true")
            .AssertRefused("planned_blocks is for control: sg-ready or offset");

    [Theory]
    [InlineData("sg-ready", "Ready", "sg_ready")]
    [InlineData("offset", "Offset", "tank_setpoint_c")]
    public void A_plan_shows_its_orders(string control, string heading, string field)
    {
        string[] plan = ["plan", .. cli.Files, "--at", $"{Day.At(6)}", "--set", $"heat_pump.control={control}"];

        Assert.Contains(heading, Cli.Run(plan).Out);
        Assert.Matches($"\"{field}\": [0-9]", Cli.Run([.. plan, "--json"]).Out);
    }

    [Fact]
    public void The_rules_are_not_touched_by_a_profile()
    {
        const string Options = "--controller pv-surplus --curve-level 0";

        var through = Simulate($"{Options} --profile luxtronik --profile deye-1p");

        Assert.Equal(0, through["wearing_writes_max_day"]);
        Assert.Equal(Simulate(Options).Out, through.Out);
    }

    [Fact]
    public void Battery_profiles_go_to_the_batteries_in_order_and_one_without_a_profile_takes_every_mode()
    {
        // Without sun, only the grid can charge them, which deye-1p cannot be told.
        (bool First, bool Garage) Charged(string profiles)
        {
            var trace = Trace($"{Garage} --set batteries.0.grid_charging=true --set pv=null {profiles}");
            return (trace["soc"].Max() > 0.3, trace["garage.soc"].Max() > 0.3);
        }

        Assert.Equal((false, true), Charged("--profile deye-1p"));
        Assert.Equal((true, false), Charged("--profile sma-hybrid --profile deye-1p"));
    }

    [Fact]
    public void A_sites_own_device_is_simulated_like_the_option_and_is_never_connected_to()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var device = $"devices=[{{profile: sungrow-sh, modbus: \"tcp://{listener.LocalEndpoint}\"}}]";
        const string Home = "--set zones=null --set heat_pump=null --set hot_water=null --set pv=null";

        var (own, named) = (Simulate(Home, "--set", device), Simulate($"{Home} --profile sungrow-sh"));

        Assert.InRange(own["wearing_writes_max_day"], 1, 19);
        Assert.Equal((named["bill"], named["wearing_writes_max_day"]), (own["bill"], own["wearing_writes_max_day"]));
        Assert.False(listener.Pending());
    }

    [Fact]
    public void A_sites_own_device_keeps_its_may_stay_and_the_option_accepts_all()
    {
        const string Device =
            "devices=[{profile: sonnen, http: \"http://127.0.0.1:1\"}, {profile: gpio-relays, sg_ready: [5, 6]}]";
        const string Home = "--set heat_pump.control=sg-ready --curve-level 0 --set pv=null";

        Assert.Equal(0, Simulate(Home, "--set", Device)["wearing_writes_max_day"]);
        Assert.InRange(Simulate($"{Home} --profile sonnen", "--set", Device)["wearing_writes_max_day"], 1, 19);
    }

    [Fact]
    public void A_users_own_profile_is_found_beside_the_site_file()
    {
        Directory.CreateDirectory(cli.Folder.Path("profiles"));
        cli.Folder.Write(
            "profiles/my-pump.yaml",
            """
            bus: home-assistant
            settings:
              shift: {entity: number.shift, relative: true, min: -5, max: 5, step: 1, wears: true, release: original}
            intents:
              curve-offset: {shift: value}
            """
        );
        var site = cli.Folder.Write("site.yaml", File.ReadAllText(Cli.FamilyHouse));
        string[] files = ["--site", site, .. cli.Files[2..], "--to", $"{Day.At(24)}"];

        var outcome = Cli.Run(["simulate", "--json", .. files, "--profile", "my-pump", .. Offset.Split(' ')]);

        Assert.InRange(outcome["wearing_writes_max_day"], 1, 19);
    }

    [Fact]
    public void The_trace_has_the_state_that_reached_the_unit()
    {
        const string Options = "--set heat_pump.control=sg-ready --curve-level 0";

        Assert.Contains(3, Trace($"{Options} --profile shelly-relay")["sg_ready"]);
        Assert.Equal([2], Trace($"{Offset} --profile kermi-x-center")["sg_ready"].Distinct());
    }

    private Outcome Simulate(string options, params string[] more) =>
        Cli.Run(["simulate", "--json", .. cli.Files, "--to", $"{Day.At(24)}", .. options.Split(' '), .. more]);

    private ILookup<string, double> Trace(string options)
    {
        var path = cli.Folder.Path("trace.csv");
        Assert.Equal(0, Simulate(options, "--trace", path)["failed_plans"]);
        var rows = File.ReadLines(path).Select(line => line.Split(',')).ToList();
        return rows.Skip(1)
            .SelectMany(row => rows[0].Zip(row, (name, cell) => (Name: name, Number: Files.Typed.Number(cell))))
            .Where(cell => cell.Number is not null)
            .ToLookup(cell => cell.Name, cell => cell.Number!.Value);
    }
}
