using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>What is measured and what is in force at one instant: all that a sentence may state as a fact.</summary>
internal sealed record Moment(Site Site, Wishes Wishes, Readings Readings, ControlCycle Cycle)
{
    /// <summary>Within this, a time of day needs no date.</summary>
    public static readonly Duration Ahead = Duration.FromHours(18);

    public Instant Now => Readings.Time;

    public HeatPumpCommand Asked => Cycle.Command.HeatPump;

    public bool AsksForRun => Asked.HeatKw > 0 || Asked.HotWaterKw > 0;

    public PumpActivity? Activity => Site.HasHeating ? Readings.Activity(Asked.Cools) : null;

    public bool Rests => Activity == PumpActivity.Resting;

    public bool Runs => Activity > PumpActivity.Resting;

    /// <summary>The start of a run, while the heat pump is measured to rest and Hems stands by that time.</summary>
    public Instant? NextStart =>
        Cycle.Mode == ControlMode.Mpc && FollowsPlan && Rests && !AsksForRun && Cycle.Until > Now ? Cycle.Until : null;

    /// <summary>No guard and no limit has changed what the plan wants.</summary>
    public bool FollowsPlan =>
        Cycle.Reason
            is Reason.Plan
                or Reason.LastGoodPlan
                or Reason.RoomEstimated
                or Reason.EstimatedForecast
                or Reason.StoredForecast;

    public Instant? QuietUntil
    {
        get
        {
            var local = Now.InZone(Site.Location.TimeZone);
            if (!Site.HasHeating || Wishes.Quiet is not { } quiet || !quiet.Holds(local.TimeOfDay))
            {
                return null;
            }

            var day = local.TimeOfDay < quiet.To ? local.Date : local.Date.PlusDays(1);
            return local.Zone.AtLeniently(day + quiet.To).ToInstant();
        }
    }

    /// <summary>What the heat pump is measured to do, without a full stop. Null while nothing tells.</summary>
    public Words? Doing =>
        Activity switch
        {
            null => null,
            PumpActivity.Resting => new("The heat pump is resting", "Die Wärmepumpe ruht"),
            PumpActivity.HotWater => new("Heating water now", "Das Wasser wird jetzt erhitzt"),
            PumpActivity.Cooling when Site.ColdStore is not null => new(
                "Charging the cold store now",
                "Der Kältespeicher wird jetzt geladen"
            ),
            PumpActivity.Cooling => new("Cooling now", "Es wird jetzt gekühlt"),
            PumpActivity.Heating when Site.Buffer is not null => new(
                "Charging the buffer now",
                "Der Pufferspeicher wird jetzt geladen"
            ),
            PumpActivity.Heating when Site.Zones.Any(zone => zone.Radiators is not null) => new(
                "Heating now",
                "Es wird jetzt geheizt"
            ),
            PumpActivity.Heating => new("Warming the floor now", "Der Boden wird jetzt erwärmt"),
            _ => new Words("The heat pump is running", "Die Wärmepumpe läuft"),
        };

    public Words At(Instant time)
    {
        var local = time.InZone(Site.Location.TimeZone);
        return time - Now < Ahead
            ? new($"{local:HH:mm}", $"{local:HH:mm} Uhr")
            : new($"{local:d MMM, HH:mm}", $"{local:d.M., HH:mm} Uhr");
    }
}

/// <summary>Puts sentences together in both languages.</summary>
internal static class Sentences
{
    /// <param name="cause">In German it begins with a capital.</param>
    public static Words Because(this Words fact, Words? cause) =>
        cause is { } why
            ? new($"{fact.English}: {why.English}.", $"{fact.German}: {why.German}.")
            : new($"{fact.English}.", $"{fact.German}.");

    public static Words Ended(this Words fact) => fact.Because(null);

    public static Words Then(this Words first, Words? second) =>
        second is { } next ? new($"{first.English} {next.English}", $"{first.German} {next.German}") : first;
}
