using Hems.Model.Sites;
using NodaTime;

namespace Hems.Model.Control;

/// <summary>
/// Changes between heating and cooling when both the rooms and the last days' weather ask for it. Cooling waits for some
/// days after a change; heating never does.
/// </summary>
public sealed class SeasonSwitch(Site site)
{
    private const double MemoryHours = 48;
    private const double NearEdgeK = 0.3;
    private const double ClearlyColdK = 1;
    private const double ClearlyCoolerK = 2;
    private static readonly Duration Hold = Duration.FromDays(5);

    private Instant? before;
    private Instant? changed;
    private double knownHours;
    private double meanC;

    public bool Cools { get; private set; } = site.Control.Season == Season.Cooling;

    /// <summary>Takes over a season that someone else has chosen.</summary>
    public void Follow(bool cools, Instant now) =>
        (Cools, changed) = cools == Cools || site.Control.Season != Season.Auto ? (Cools, changed) : (cools, now);

    /// <param name="belowK">How far the coldest room is below its band.</param>
    /// <param name="aboveK">How far the rooms are above their summer's band, on average.</param>
    public void Observe(Instant now, double outdoorC, double belowK, double aboveK)
    {
        var hours = Math.Clamp((now - before)?.TotalHours ?? 0, 1e-6, 1);
        (before, knownHours) = (now, Math.Min(MemoryHours, knownHours + hours));
        meanC = double.Lerp(meanC, outdoorC, hours / knownHours);
        var coolerK = site.Cooling.FromOutdoorC - meanC;
        var changes = Cools
            ? (belowK > -NearEdgeK && coolerK > ClearlyCoolerK) || (belowK > ClearlyColdK && coolerK > 0)
            : aboveK > -NearEdgeK && belowK < ClearlyColdK && coolerK <= 0 && !(now >= changed && now < changed + Hold);
        if (changes && site.Control.Season == Season.Auto)
        {
            (Cools, changed) = (!Cools, now);
        }
    }
}
