using System.Globalization;

namespace Hems.Controller.Tests;

public sealed class SimulatedWishTests : IDisposable
{
    private const string Warmer = """{"time": "2024-03-04T12:00Z", "path": "zone/house/setpoint", "value": 23}""";

    private readonly Cli cli = new();

    [Fact]
    public void A_wish_moves_the_band_from_its_time_on_and_the_room_follows()
    {
        var trace = cli.Folder.Path("trace.csv");

        var wished = Simulate($"\uFEFF{Warmer}\r\n\r\n", "--trace", trace);

        var rows = File.ReadAllLines(trace).Select(line => line.Split(',')).ToList();
        double Cell(int row, string column) =>
            double.Parse(rows[row][Array.IndexOf(rows[0], column)], CultureInfo.InvariantCulture);
        Assert.Equal((21, 23), (Cell(48, "low_c"), Cell(49, "low_c")));
        Assert.InRange(Cell(rows.Count - 1, "room_c"), 22.8, 25);
        Assert.InRange(wished["heat_kwh"], Simulate("")["heat_kwh"] + 20, 1000);
    }

    [Fact]
    public void A_thermostat_follows_the_wish_too()
    {
        string[] rule = ["--controller", "thermostat"];

        Assert.InRange(Simulate(Warmer, rule)["heat_kwh"], Simulate("", rule)["heat_kwh"] + 20, 1000);
    }

    [Fact]
    public void A_wish_after_the_end_gets_a_warning() =>
        Assert.Contains("after the period's end", Simulate(Warmer.Replace("2024", "2025")).Error);

    [Theory]
    [InlineData(
        """{"time": "2024-03-04T12:00Z", "path": "zone/house/setpiont", "value": 23}""",
        "Did you mean zone/house/setpoint"
    )]
    [InlineData(
        """{"time": "2024-03-04T12:00Z", "path": "zone/house/setpoint", "value": 90}""",
        "zone/house/setpoint: "
    )]
    [InlineData("""{"path": "away", "value": "off"}""", "with a time, a path and a value")]
    [InlineData("""{"time": "2024-02-31T12:00Z", "path": "away", "value": "off"}""", "is no time")]
    [InlineData("[]", "with a time, a path and a value")]
    public void A_wrong_line_is_named(string line, string problem) =>
        Simulate($"{Warmer}\n{line}").AssertRefused($"wishes.jsonl:2: .*{problem}");

    [Fact]
    public void A_simulation_counts_only_on_what_the_sites_devices_can_be_told()
    {
        string[] battery = ["--set", "battery={capacity_kwh: 10, grid_charging: true}", "--set", "pv=[]"];

        var steered = Simulate("", battery);
        var alone = Simulate("", [.. battery, "--set", "devices={profile: luxtronik, modbus: \"tcp://127.0.0.1:1\"}"]);

        // Without PV, a battery that no device can tell to charge stays empty, and loses only its standby of 10 W.
        Assert.Equal(0.01 * 48, alone["battery_loss_kwh"], 0.001);
        Assert.InRange(steered["battery_loss_kwh"], 1, 10);
    }

    public void Dispose() => cli.Dispose();

    private Outcome Simulate(string wishes, params string[] more) =>
        Cli.Run([
            "simulate",
            .. cli.Files,
            "--to",
            "2024-03-06",
            "--json",
            "--wishes",
            cli.Folder.Write("wishes.jsonl", wishes),
            .. more,
        ]);
}
