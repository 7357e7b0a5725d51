using Hems.Model.Electricity;
using Xunit.Abstractions;

namespace Hems.Model.Tests;

/// <summary>docs/pv.md names the sources of these figures.</summary>
public sealed class PvModuleTests(ITestOutputHelper output)
{
    private static readonly DataSheet Jinko = new(14.37, 51.47, 13.62, 42.59, 144)
    {
        IscPerK = 0.00045,
        VocPerK = -0.0025,
        PmaxPerK = -0.0029,
    };

    [Fact]
    public void Gives_a_data_sheets_rated_point_and_the_NOCT_point_that_the_fit_never_saw()
    {
        var module = PvModule.Fit(Jinko)!;
        output.WriteLine($"{module.Peak(1, 25)} {module.Peak(0.8, 45)} {module.SeriesOhm} {1 / module.ShuntS}");

        Assert.Equal(580, module.Peak(1, 25).PowerW, 0.1);
        Assert.Equal(42.59, module.Peak(1, 25).VoltageV, 0.001);
        Assert.Equal(436, module.Peak(0.8, 45).PowerW, 0.02 * 436);
        Assert.Equal(580 * (1 - (30 * 0.0029)), module.Peak(1, 55).PowerW, 0.1);
    }

    /// <summary>From pvlib 0.15's singlediode, with resistances that SciPy found for the same sheet.</summary>
    [Theory]
    [InlineData(-10, 50, 30.211, 44.617)]
    [InlineData(45, 800, 436.153, 39.904)]
    [InlineData(70, 1200, 597.301, 36.463)]
    public void Finds_the_same_peak_as_pvlib(double cellC, double lightWM2, double powerW, double voltageV)
    {
        var peak = PvModule.Fit(Jinko with { PmaxPerK = null })!.Peak(lightWM2 / 1000, cellC);

        Assert.Equal(powerW, peak.PowerW, 0.002);
        Assert.Equal(voltageV, peak.VoltageV, 0.002);
    }

    [Fact]
    public void Follows_a_measured_heterojunction_module() =>
        AssertFollows(
            new(5.532, 50.21, 5.177, 41.43, 72) { IscPerK = 0.00035, VocPerK = -0.002667, PmaxPerK = -0.003466 },
            (15, 100, 20.47), (25, 100, 20.19), (15, 200, 42.25), (25, 200, 41.79), (25, 400, 85.16),
            (50, 400, 76.65), (25, 600, 128.58), (50, 600, 116.35), (65, 600, 109.53), (25, 800, 171.76),
            (50, 800, 156.15), (65, 800, 147.12), (50, 1000, 194.79), (65, 1000, 183.92), (25, 1100, 233.84),
            (50, 1100, 213.58), (65, 1100, 201.73)
        );

    [Fact]
    public void Follows_a_measured_multicrystalline_module() =>
        AssertFollows(
            new(5.064, 21.67, 4.693, 17.32, 36) { IscPerK = 0.000664, VocPerK = -0.003298, PmaxPerK = -0.004227 },
            (15, 100, 7.35), (25, 100, 6.79), (15, 200, 15.47), (25, 200, 14.69), (25, 400, 31.27), (50, 400, 28.17),
            (25, 600, 47.88), (50, 600, 43.26), (65, 600, 40.07), (25, 800, 64.53), (50, 800, 58.33),
            (65, 800, 54.06), (50, 1000, 73.13), (65, 1000, 67.65), (25, 1100, 88.69), (50, 1100, 80.59),
            (65, 1100, 74.52)
        );

    [Fact]
    public void Follows_a_measured_module_with_cracked_cells() =>
        AssertFollows(
            new(5.074, 22.01, 4.486, 17.19, 36) { IscPerK = 0.000578, VocPerK = -0.00341, PmaxPerK = -0.00314 },
            (15, 100, 7.67), (25, 100, 7.52), (15, 200, 16.35), (25, 200, 15.7), (25, 400, 32.07), (50, 400, 28.41),
            (25, 600, 47.52), (50, 600, 42.81), (65, 600, 40.29), (25, 800, 62.4), (50, 800, 56.73),
            (65, 800, 53.65), (50, 1000, 69.85), (65, 1000, 66.56), (25, 1100, 83.88), (50, 1100, 76.22),
            (65, 1100, 72.92)
        );

    [Fact]
    public void Power_rises_with_the_light_from_none_in_the_dark()
    {
        var module = PvModule.Fit(Jinko)!;
        double[] suns = [0, 1e-15, 1e-6, 0.001, 0.1, 1, 1.6];

        foreach (var cellC in new[] { -60, 25, 110 })
        {
            var powersW = Array.ConvertAll(suns, light => module.Peak(light, cellC).PowerW);
            Assert.Equal(0, powersW[0]);
            Assert.Equal(powersW.Order(), powersW);
            Assert.All(powersW, powerW => Assert.InRange(powerW, 0, 2.2 * 580));
        }
    }

    /// <summary>The measurements are good to 2.8 %. In weak light the bound is on the rated power.</summary>
    private void AssertFollows(DataSheet sheet, params (double CellC, double LightWM2, double PowerW)[] points)
    {
        var module = PvModule.Fit(sheet)!;
        foreach (var (cellC, lightWM2, powerW) in points)
        {
            var modelW = module.Peak(lightWM2 / 1000, cellC).PowerW;
            var linearW = sheet.PmaxW * lightWM2 / 1000 * (1 + (sheet.PmaxPerK * (cellC - 25)));
            output.WriteLine($"{lightWM2} {cellC}: {(modelW / powerW) - 1:P1}, linear {(linearW / powerW) - 1:P1}");
            Assert.Equal(powerW, modelW, lightWM2 >= 600 ? 0.028 * powerW : 0.02 * sheet.PmaxW);
        }
    }
}
