namespace Hems.Controller.Tests;

public sealed class HeatPumpOptionTests : IDisposable
{
    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [Theory]
    [InlineData("vaillant-vwl-55-6")]
    [InlineData("panasonic-mdc05j")]
    [InlineData("alpha-innotec-lwd-70a")]
    [InlineData("nibe-s1155-6")]
    public void Every_controller_heats_the_radiator_house_with_every_unit(string name)
    {
        var site = Repository.File("config/radiator-house.yaml");
        string[] files = ["--site", site, "--weather", cli.Weather, "--prices", cli.Prices];
        var results = Cli.Run(["simulate", .. files, "--to", $"{Day.At(48)}", "--heat-pump", name, "--compare", "--json"]);

        Assert.All(results.Json.EnumerateObject(), result =>
        {
            double Figure(string key) => result.Value.GetProperty(key).GetDouble();
            Assert.InRange(Figure("cold_kh"), 0, 15);
            Assert.InRange((Figure("heat_kwh") + Figure("hot_water_kwh")) / Figure("heat_pump_kwh"), 2, 5);
        });
    }

    [Fact]
    public void The_unit_is_named_in_the_result_and_replaces_what_the_site_file_says_of_it()
    {
        var text = File.ReadAllText(Cli.FamilyHouse).Replace("cop: 3.5", "cop: 2", StringComparison.Ordinal);
        var other = cli.Folder.Write("other.yaml", text);
        string[] options = [.. cli.Files[2..], "--heat-pump", "NIBE-s1155-6", "--controller", "pv-surplus"];
        Outcome Run(string site) => Cli.Run(["simulate", "--site", site, .. options]);
        var outcome = Run(Cli.FamilyHouse);

        Assert.Contains("detailed plant, nibe-s1155-6,", outcome.Out, StringComparison.Ordinal);
        Assert.Equal(outcome.Out, Run(other).Out);
    }

    [Theory]
    [InlineData("simulate --heat-pump nibe", "\"nibe\" is not valid; expected vaillant-vwl-55-6 or .* or nibe-s1155-6")]
    [InlineData("simulate --heat-pump nibe-s1155-6 --plant model", "Leave out --plant model")]
    [InlineData("simulate --heat-pump nibe-s1155-6 --set heat_pump.rated.cop=4", "decides heat_pump.rated. Leave out")]
    [InlineData("size --heat-pump nibe-s1155-6 --vary heat_pump.min_load=0.2,0.3", "decides heat_pump.min_load")]
    public void A_unit_that_cannot_be_run_is_refused_with_the_way_out(string line, string message) =>
        Cli.Run([.. line.Split(' '), .. cli.Files]).AssertRefused($"^--heat-pump: .*{message}");
}
