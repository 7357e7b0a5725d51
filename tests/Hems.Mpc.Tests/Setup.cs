using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Planning;
using NodaTime;

namespace Hems.Mpc.Tests;

/// <summary>A planning request in which every day is the same. Functions take the hour of the day.</summary>
internal sealed record Setup
{
    public Site Site { get; init; } = ExampleSites.FamilyHouse;

    public Instant Now { get; init; } = Day.Start;

    public double RoomC { get; init; } = 21;

    public double SlabC { get; init; } = 23;

    public double TankC { get; init; } = 50;

    public double Soc { get; init; } = 0.05;

    public double OutdoorC { get; init; } = 3;

    public Func<int, double> PvKw { get; init; } = _ => 0;

    public Func<int, double> Import { get; init; } = _ => 0.30;

    public Func<int, double> Export { get; init; } = _ => 0.08;

    public Func<int, bool> Windy { get; init; } = _ => false;

    public double? StoreC { get; init; }

    public double? DewPointC { get; init; }

    public Func<int, double> SolarKw { get; init; } = _ => 0;

    public Func<int, double> CollectorWM2 { get; init; } = _ => 0;

    public double ReserveKwh { get; init; }

    public PlanRequest Request
    {
        get
        {
            var start = Model.Series.StepBoundaries.Floor(Now, Site.Control.Step);
            T[] Series<T>(Func<int, T> byHour) =>
                [
                    .. Enumerable
                        .Range(0, Site.Control.HorizonSteps)
                        .Select(i => byHour((start + (Site.Control.Step * i)).InUtc().Hour)),
                ];
            var state = new HomeState
            {
                Time = Now,
                Zones = [.. Site.Zones.Select(_ => new ZoneState(new ZoneTemperatures(RoomC, SlabC)))],
                BufferC = StoreC,
                ColdStoreC = StoreC,
                DewPointC = DewPointC,
                TankC = TankC,
                Soc = Soc,
            };
            return new PlanRequest(
                Site,
                state,
                new SiteForecast
                {
                    Start = start,
                    Step = Site.Control.Step,
                    OutdoorC = Series(_ => OutdoorC),
                    SolarGainKw = [.. Site.Zones.Select(_ => (ReadOnlyMemory<double>)Series(SolarKw))],
                    CollectorWM2 = Series(CollectorWM2),
                    PvKw = Series(PvKw),
                    HouseholdKw = Series(_ => 0.4),
                    HotWaterDrawKw = Series(hour => hour is 7 or 20 ? 3.0 : 0),
                    HotWaterReserveKwh = Series(_ => ReserveKwh),
                    ImportPrice = Series(Import),
                    ExportPrice = Series(Export),
                    PriceEstimated = Series(_ => false),
                    WindSurplus = Series(Windy),
                }
            );
        }
    }

    public static IReadOnlyList<Step> Steps(PlanRequest request)
    {
        var plan = new Planner().Plan(request);
        Assert.True(plan.Status == PlanStatus.Optimal, plan.Failure);
        return plan.Steps;
    }

    public IReadOnlyList<Step> Steps() => Steps(Request);

    public Setup With(Objective objective) =>
        this with
        {
            Site = Site with { Control = Site.Control with { Objective = objective } },
        };
}

internal static class StepSums
{
    public static double Kwh(this IEnumerable<Step> steps, Func<Step, double> kw) =>
        steps.Sum(step => kw(step) * step.Hours);

    public static IEnumerable<Step> During(this IEnumerable<Step> steps, double fromHour, double toHour) =>
        steps.Where(step => step.Time >= Day.At(fromHour) && step.Time < Day.At(toHour));
}
