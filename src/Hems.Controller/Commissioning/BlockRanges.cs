namespace Hems.Controller.Commissioning;

/// <summary>Answers that would be a slip for a house, and are taken beside a table of flats.</summary>
internal static class BlockRanges
{
    public static Question Widened(Question usual)
    {
        if (MostOf(usual.Name) is not var (usualMost, most))
        {
            return usual;
        }

        var isAmount = usual.Name is "gas-kwh" or "oil-l" or "tank-l" or "buffer-l" or "household-kwh";

        // Only what lies above the usual range, so that nothing else that was refused gets through.
        string? Wider(string answer) =>
            TypedNumber.Read(answer, usualMost, most, isAmount) is { } number && number > usualMost
                ? $"{number}"
                : null;
        return usual.Expecting($"or up to {most} with a table of flats", $"mit Wohnungstabelle bis {most}") with
        {
            Take = answer => usual.Take(answer) ?? Wider(answer),
            Fits = (a, answer) => usual.Fits(a, answer) && (a.Has("flats") || Wider(answer) is null),
        };
    }

    private static (double Usual, double Block)? MostOf(string name) =>
        name switch
        {
            "storeys" => (10, 40),
            "backup-heater-kw" => (100, 400),
            "people" => (200, 1000),
            "heat-pump-kw" => (300, 1200),
            "pv-kw" or "second-pv-kw" or "third-pv-kw" or "radiators-kw" or "hybrid-inverter-kw" => (500, 2000),
            "battery-kwh" or "second-battery-kwh" or "battery-charge-kw" or "battery-discharge-kw" => (500, 2000),
            "window-area-m2" => (1000, 10_000),
            "floor-area-m2" => (2000, 40_000),
            "wall-area-m2" or "roof-area-m2" or "ground-area-m2" => (5000, 40_000),
            "loss-w-k" => (20_000, 40_000),
            "tank-l" => (5000, 80_000),
            "buffer-l" => (20_000, 80_000),
            "volume-m3" => (10_000, 120_000),
            "oil-l" => (40_000, 400_000),
            "gas-kwh" => (400_000, 4_000_000),
            "household-kwh" => (1_000_000, 4_000_000),
            _ => null,
        };
}
