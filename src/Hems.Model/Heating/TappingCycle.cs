namespace Hems.Model.Heating;

/// <summary>The daily hot-water profiles of EN 16147, which Regulation (EU) 814/2013 also gives.</summary>
public enum TappingCycle
{
    S,
    M,
    L,
    Xl,
    Xxl,
}

public static class TappingCycles
{
    private const int FirstHour = 7;

    /// <summary>The draws of each hour from 7:00 to 22:00, in kWh.</summary>
    private static readonly Dictionary<TappingCycle, double[]> Draws = new()
    {
        [TappingCycle.S] = [0.21, 0.105, 0.105, 0, 0.21, 0.315, 0, 0, 0, 0, 0, 0.21, 0, 0.42, 0.525],
        [TappingCycle.M] =
            [1.61, 0.42, 0.21, 0.105, 0.21, 0.315, 0, 0.105, 0.105, 0.105, 0, 0.315, 0.105, 0.735, 1.505],
        [TappingCycle.L] =
            [1.715, 3.92, 0.21, 0.105, 0.21, 0.315, 0, 0.105, 0.105, 0.105, 0, 0.315, 0.105, 0.735, 3.71],
        [TappingCycle.Xl] = Large(bathKwh: 4.42),
        [TappingCycle.Xxl] = Large(bathKwh: 6.24),
    };

    public static double DailyKwh(this TappingCycle cycle) => Draws[cycle].Sum();

    /// <summary>What is drawn in the hour that starts at this local time.</summary>
    public static double Kwh(this TappingCycle cycle, int hour) => Draws[cycle].ElementAtOrDefault(hour - FirstHour);

    private static double[] Large(double bathKwh) =>
        [
            2.03 + bathKwh,
            0.42,
            0.21,
            0.21,
            0.315,
            0.735,
            0,
            0.105,
            0.21,
            0.21,
            0.105,
            0.315,
            0.105,
            0.735 + bathKwh,
            0.105 + bathKwh,
        ];
}
