namespace Hems.Controller.Tests;

public sealed class SimulatedCarTests : IDisposable
{
    private const string Header = "arrive,depart,energy_kwh\n";
    private const string Night = "2024-03-04T17:00Z,2024-03-05T06:00Z,12.5\n";

    private readonly Cli cli = new();

    [Theory]
    [InlineData(Header + Night)]
    [InlineData("Arrive,Depart,Energy (kWh)\n,,kWh\n2024-03-04T17:00Z,2024-03-05T06:00Z,12.5 kWh\nTotal,,12.5\n")]
    [InlineData("\uFEFFMy car\r\n\r\nEnergy_kWh;Arrive;Depart\r\n12,5;04.03.2024 18:00;05.03.2024 07:00\r\n;;\r\n")]
    [InlineData(Header + "2019-03-04T17:00Z,2019-03-05T06:00Z,12.5\n")]
    public void A_stay_is_charged_however_it_was_saved_and_in_any_year(string file)
    {
        var run = Simulate(file, "--departures", "given");

        Assert.Equal(12.5, run["car_kwh"], 1e-3);
        Assert.Equal(0, run["car_shortfall_kwh"], 1e-3);
    }

    [Fact]
    public void Only_energy_that_a_stay_had_time_for_counts_as_missed()
    {
        var off = cli.Folder.Write(
            "w.jsonl",
            """{"time": "2024-03-04T00:00Z", "path": "car/car/mode", "value": "off"}"""
        );

        var run = Simulate(Header + "2024-03-04T17:00Z,2024-03-04T19:00Z,50\n", "--wishes", off);

        Assert.Equal(0, run["car_kwh"]);
        Assert.Equal(2 * 11, run["car_shortfall_kwh"], 1e-3);
    }

    [Theory]
    [InlineData("time,kwh\n", ":1: .*arrive,depart,energy_kwh")]
    [InlineData(Header, ":1: no stay")]
    [InlineData(Header + "2024-03-04T17:00Z,2024-03-04T16:00Z,5\n", ":2: depart is not after")]
    [InlineData(Header + "2024-03-04T17:00Z,soon,5\n", ":2: depart is .*soon")]
    [InlineData(Header + "2024-03-04T17:00Z,2024-03-05T06:00Z,12500\n", ":2: .*in Wh")]
    [InlineData(Header + "2024-03-04T17:00Z,2024-03-05T06:00Z,12,5\n", ":2: .*more cells")]
    [InlineData(Header + Night + "2024-03-05T05:00Z,2024-03-05T09:00Z,1\n", ":3: this stay begins before")]
    public void A_wrong_row_is_named(string file, string problem) => Simulate(file).AssertRefused(problem);

    [Theory]
    [InlineData("cars=[]", "the site has no car")]
    [InlineData("cars=[{name: house}]", "a zone, an output or other equipment")]
    [InlineData("cars=[{name: car, max_kw: 11000}]", "in W")]
    [InlineData("cars=[{name: car, max_kw: 3.7, min_kw: 4.2}]", "min_kw is above max_kw")]
    [InlineData("loads=[{name: pool, power_kw: 1, minutes: 2}]", "in hours")]
    public void A_wrong_car_or_load_is_named(string change, string problem) =>
        Simulate(Header + Night, "--set", change).AssertRefused(problem);

    public void Dispose() => cli.Dispose();

    private Outcome Simulate(string sessions, params string[] more) =>
        Cli.Run([
            "simulate",
            .. cli.Files,
            .. "--to 2024-03-06 --json --plant model --set".Split(' '),
            "cars=[{name: car}]",
            "--sessions",
            cli.Folder.Write("stays.csv", sessions),
            .. more,
        ]);
}
