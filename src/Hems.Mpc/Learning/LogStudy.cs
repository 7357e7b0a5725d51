using Hems.Model.Buildings;
using NodaTime;

namespace Hems.Mpc.Learning;

/// <summary>Root mean square errors of the room, or null where the log is too short for a lead.</summary>
public sealed record LeadError(double Hours, double? ModelK, double? UnchangedK);

/// <summary>
/// All that can be said of a building from one log. The errors are those of a fit on its first two thirds, in the last
/// third. The figures then come from the whole.
/// </summary>
public sealed record LogStudy(ZoneLog Log, Zone Prior, ZoneFit Fit, IReadOnlyList<LeadError> Errors)
{
    private static readonly double[] LeadHours = [1, 6, 24];

    /// <summary>The heat reaches the room within about an hour, as from radiators or air.</summary>
    public bool HasLightSlab =>
        Fit.Lacks == ZoneFit.Obstacle.None && Fit.Zone.SlabCapacityKwhPerK * 1000 / Fit.Zone.SlabToRoomWPerK < 1.5;

    /// <summary>For each step of the last third, what was predicted for it a day before.</summary>
    public IReadOnlyList<(Instant Time, double RoomC)> DayAhead { get; private init; } = [];

    /// <param name="prior">Null makes one from the log's heat balance.</param>
    /// <param name="endsSteps">Whether it is certain that the temperatures are those at the end of each step.</param>
    public static LogStudy Of(ZoneLog raw, Zone? prior, bool endsSteps)
    {
        ZoneLog[] logs = endsSteps ? [raw.Cleaned()] : [raw.Cleaned(), raw.OneStepEarlier().Cleaned()];
        var usable = logs[0]
            .Steps.Index()
            .Where(step => step.Item.HasInputs && double.IsFinite(step.Item.RoomC))
            .ToList();
        var split = usable.ElementAtOrDefault(2 * usable.Count / 3).Index;
        var heavy = prior ?? FromBalance([.. usable.Select(step => step.Item)]);
        var light = heavy with
        {
            RoomCapacityKwhPerK = Math.Min(
                ZoneParameter.RoomCapacity.Most,
                heavy.RoomCapacityKwhPerK + heavy.SlabCapacityKwhPerK
            ),
            SlabCapacityKwhPerK = Math.Max(ZoneParameter.SlabCapacity.Least, heavy.LossWPerK / 1000),
            SlabToRoomWPerK = 6 * heavy.LossWPerK,
        };

        var choice = new FitChoice(logs, split, prior);
        var (log, start, early) = choice.Of(heavy, light);
        var hindcast = new Hindcast(log, split, log.Steps.Length, LeadHours);
        var errors = hindcast.Errors(early.Zone);
        var day = Math.Max(1, (int)Math.Round(24 / log.Hours));
        return new(
            log,
            start with
            {
                Detail = null,
            },
            choice.Fit(log, log.Steps.Length, start),
            [
                .. LeadHours.Select(
                    (hours, lead) =>
                        new LeadError(
                            hours,
                            Hindcast.Rms(hindcast.Room(errors, lead)),
                            Hindcast.Rms(hindcast.Unchanged(errors, lead))
                        )
                ),
            ]
        )
        {
            DayAhead =
            [
                .. hindcast
                    .Room(errors, LeadHours.Length - 1)
                    .Index()
                    .Where(each => double.IsFinite(each.Item))
                    .Select(each =>
                        (
                            log.Start + (log.Step * (split + each.Index + day + 1)),
                            log.Steps[split + each.Index + day].RoomC + each.Item
                        )
                    ),
            ],
        };
    }

    /// <summary>The proportions of a usual house with floor heating, at the size that the mean heat suggests.</summary>
    private static Zone FromBalance(List<LogStep> steps)
    {
        var (heatKw, belowK) = (steps.Sum(step => step.HeatKw), steps.Sum(step => step.RoomC - step.OutdoorC));
        var loss = heatKw > 0 && belowK > 5 * steps.Count ? Math.Clamp(1000 * heatKw / belowK, 10, 4000) : 150;
        return new Zone
        {
            Name = "house",
            LossWPerK = loss,
            RoomCapacityKwhPerK = 0.06 * loss,
            SlabCapacityKwhPerK = 0.03 * loss,
            SlabToRoomWPerK = 6 * loss,
            WaterToSlabWPerK = 8 * loss,
            SolarFactor = Math.Clamp(
                0.15 * heatKw / steps.Sum(step => step.Sun) is var factor && factor > 0 ? factor : 1,
                0.1,
                100
            ),
        };
    }
}
