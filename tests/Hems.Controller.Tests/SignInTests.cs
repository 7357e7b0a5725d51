using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

public sealed class SignInTests
{
    [FactWith(Needs.Zbarimg)]
    public void A_scanner_reads_the_link_from_the_printed_code()
    {
        const int Scale = 6;
        using var folder = new TempFolder();
        var printed = Cli.Run(
            "sign-in",
            "--site",
            Cli.FamilyHouse,
            "--set",
            "web.resident_token=a+b/0123456789abcdef",
            "--url",
            "http://hems.local:8080"
        );
        var lines = printed
            .Out.Split('\n')
            .TakeWhile(line => !line.StartsWith("Scan", StringComparison.Ordinal))
            .ToList();

        // Blocks are light on a dark terminal, and 1 is black in a portable bitmap.
        var rows = lines
            .SelectMany(line =>
                new[] { "█▀", "█▄" }.SelectMany(lit =>
                    Enumerable.Repeat(
                        string.Concat(
                            line.Select(c => new string(lit.Contains(c, StringComparison.Ordinal) ? '0' : '1', Scale))
                        ),
                        Scale
                    )
                )
            )
            .ToList();
        var picture = folder.Write("code.pbm", $"P1\n{rows[0].Length} {rows.Count}\n{string.Join('\n', rows)}\n");

        Assert.Equal(
            ["http://hems.local:8080/#token=a%2Bb%2F0123456789abcdef"],
            ChildProcess.Run("zbarimg", "--quiet", "--raw", "--nodbus", picture)
        );
    }

    [Theory]
    [InlineData("http://heat.example:8080", false)]
    [InlineData("http://192.168.1.20:8080", false)]
    [InlineData("http://[fd00::1]:8080", false)]
    [InlineData("http://other.example:8080", true)]
    public void A_name_that_the_server_would_refuse_gets_a_warning(string url, bool warns)
    {
        const string Web = "web={resident_token: 0123456789abcdef, hosts: [heat.example]}";

        var printed = Cli.Run("sign-in", "--site", Cli.FamilyHouse, "--set", Web, "--url", url);

        Assert.Equal(warns, printed.Error.Contains("Add it to web.hosts", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("web.listen=0.0.0.0:8080", "Add resident_token")]
    [InlineData("web={resident_token: same, operator_token: same}", "both tokens are the same")]
    [InlineData("mqtt.listen=0.0.0.0", "loopback only")]
    [InlineData("mqtt.tls=true", "needs cert_file")]
    [InlineData("mqtt.cert_file=family-house.yaml", "a PEM certificate")]
    public void An_open_door_is_refused(string assignment, string reason) =>
        Cli.Run("check", "--site", Cli.FamilyHouse, "--set", assignment).AssertRefused(reason);
}
