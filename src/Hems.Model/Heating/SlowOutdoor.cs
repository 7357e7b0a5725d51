namespace Hems.Model.Heating;

/// <summary>The outdoor temperature as a unit's controller damps it, for its curve and for its heating limit.</summary>
internal readonly record struct SlowOutdoor(double CurveC, double SeasonC)
{
    private const double CurveHours = 3;
    private const double SeasonHours = 24;

    public static SlowOutdoor Steady(double outdoorC) => new(outdoorC, outdoorC);

    public SlowOutdoor After(double hours, double outdoorC) =>
        new(
            double.Lerp(CurveC, outdoorC, hours / (CurveHours + (hours / 2))),
            double.Lerp(SeasonC, outdoorC, hours / (SeasonHours + (hours / 2)))
        );
}
