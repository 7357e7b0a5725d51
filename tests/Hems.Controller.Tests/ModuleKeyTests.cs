using Hems.Configuration;

namespace Hems.Controller.Tests;

public sealed class ModuleKeyTests : IDisposable
{
    private const string Modules =
        "pv={count: 12, module: {isc_a: 14.37, voc_v: 51.47, imp_a: 13.62, vmp_v: 42.59, cells: 144, "
        + "pmax_pct_k: -0.29}}";

    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [Fact]
    public void Modules_give_their_rated_power_and_in_weak_winter_light_a_little_less_than_the_linear_model()
    {
        double PlannedKwh(string pv) =>
            Cli.Run(["plan", .. cli.Files, "--at", $"{Day.Start}", "--set", pv, "--json"])
                .Json.GetProperty("steps")
                .EnumerateArray()
                .Sum(step => step.GetProperty("pv_kw").GetDouble() * step.GetProperty("minutes").GetDouble() / 60);

        Assert.Equal(6.961, SiteFile.Load(Cli.FamilyHouse, [Modules]).Site.Pv[0].PeakKw, 3);
        Assert.InRange(
            PlannedKwh(Modules) / PlannedKwh("pv={peak_kw: 6.961, temperature_coefficient_per_k: -0.0029}"),
            0.95,
            0.9999
        );
    }

    [Theory]
    [InlineData("pv.module.imp_a=15", "Are the two swapped")]
    [InlineData("pv.module.vmp_v=51", "same column of the data sheet")]
    [InlineData("pv.module.cells=6", "each cell would give 8.6 V")]
    [InlineData("pv.module.voc_pct_k=-0.0025", "% per K")]
    [InlineData("pv.peak_kw=7", "Keep one")]
    [InlineData("pv.count=4000", "over 500 kW")]
    [InlineData("pv={count: 3}", "count needs a module")]
    public void A_sheet_that_is_copied_wrongly_is_refused(string change, string message) =>
        Cli.Run("check", "--site", Cli.FamilyHouse, "--set", Modules, "--set", change).AssertRefused(message);
}
