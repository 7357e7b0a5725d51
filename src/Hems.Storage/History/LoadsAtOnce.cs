using Hems.Model.Loads;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Storage.History;

/// <summary>Cars and appliances as they would have run without Hems: at full power, as soon as they could.</summary>
internal sealed class LoadsAtOnce
{
    private readonly List<(Instant Start, Instant End, double Kw)> runs;

    /// <param name="sessions">One without a meter is part of the household, and stays where it was.</param>
    public LoadsAtOnce(Site site, IEnumerable<PricedSession> sessions) =>
        runs =
        [
            .. from each in sessions
            where each.IsMeasured && each.Session.Kwh > 0
            join load in site.Loads on each.Session.Key equals load.Key
            let kw = load is Car && each.Session.MostKw is > 0 and var mostKw ? mostKw : load.MaxKw
            let start = load is Car ? each.Session.Start : WantedFrom(each.Session)
            select (start, start + Duration.FromHours(each.Session.Kwh / kw), kw),
        ];

    public double Kwh(Instant from, Instant to)
    {
        var kwh = 0.0;
        foreach (var (start, end, kw) in runs)
        {
            kwh += start < to && end > from ? kw * (Instant.Min(end, to) - Instant.Max(start, from)).TotalHours : 0;
        }

        return kwh;
    }

    /// <summary>A single run counts for the time of its wish, and a daily one for its deadline.</summary>
    private static Instant WantedFrom(Session run) =>
        run.CountsFor switch
        {
            null => run.Start,
            { } wished when wished <= run.Start => wished,
            { } deadline => Instant.Min(run.Start, deadline - Duration.FromDays(1)),
        };
}
