using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Safety;
using NodaTime;

namespace Hems.Mpc.Estimation;

/// <summary>
/// A filter, a comfort margin and a watch on the sensor for each zone. One dead sensor must not cost a whole block its
/// plan, so a zone without readings goes on by its model for as long as any other has them.
/// </summary>
internal sealed class ZoneObserver(Site site)
{
    private static readonly Duration Bridge = Duration.FromHours(6);

    private readonly int count = site.Zones.Count;
    private readonly ComfortMargin[] margins = new ComfortMargin[site.Zones.Count];
    private readonly bool[] everSeen = new bool[site.Zones.Count];
    private readonly RoomWatch[] watches = [.. Enumerable.Range(0, site.Zones.Count).Select(_ => new RoomWatch(site))];
    private readonly RoomCycle?[] cycles = new RoomCycle?[site.Zones.Count];
    private readonly DelayedWeather?[] delayed = new DelayedWeather?[site.Zones.Count];
    private ZoneFilter[]? filters;
    private Instant seen;

    public bool KnowsRooms => filters is not null;

    public IReadOnlyList<RoomWatch> Watches => watches;

    /// <param name="cools">A higher lower edge is no caution while the rooms are cooled.</param>
    public ZoneState[] States(bool cools)
    {
        var states = new ZoneState[count];
        for (var i = 0; i < count; i++)
        {
            states[i] = StateOf(i) with { MarginK = margins[i].K, CautionK = cools ? 0 : watches[i].CautionK };
        }

        return states;
    }

    public void Forget() => filters = null;

    public void Shift(Duration jump) => seen += jump;

    /// <param name="heatKw">For each zone, with cooling negative.</param>
    public void Predict(
        Circuit circuit,
        IReadOnlyList<Wall> walls,
        Interval cycle,
        double outdoorC,
        Step? step,
        double[] heatKw
    )
    {
        var hours = cycle.Duration.TotalHours;
        var waves = DailyPattern.WavesAt(cycle.Start + (cycle.Duration / 2));
        Span<double> roomsC = stackalloc double[count];
        Span<double> gainsKw = stackalloc double[count];
        for (var i = 0; i < count; i++)
        {
            var (zone, solarKw) = (circuit.Zones[i], step?.Zones[i].SolarGainKw ?? 0);
            var before = delayed[i] ?? new DelayedWeather(outdoorC, solarKw);
            var pace = DelayedWeather.Pace(zone.Detail, hours);
            filters![i].Adopt(zone);
            roomsC[i] = filters[i].Temperatures.RoomC;
            gainsKw[i] = solarKw + before.ExtraGainKw(zone, outdoorC, solarKw, pace, waves);

            // Before the first plan, the outdoor temperature may be unknown.
            delayed[i] = step is null && delayed[i] is null ? null : before.Towards(outdoorC, solarKw, pace);
        }

        Wall.AddGainsKw(walls, roomsC, gainsKw);
        for (var i = 0; i < count; i++)
        {
            var toAirKw = circuit.ActsOnAir ? heatKw[i] : 0;
            filters![i].Predict(hours, outdoorC, gainsKw[i] + toAirKw, heatKw[i] - toAirKw);
            if (step is null)
            {
                cycles[i] = null;
                continue;
            }

            var (zone, solarKw) = (circuit.Zones[i], step.Zones[i].SolarGainKw);
            var otherKw = gainsKw[i] - solarKw + toAirKw + (zone.InternalGainW / 1000);
            cycles[i] = new(zone, filters[i].Dynamics, hours, outdoorC, solarKw, otherKw, heatKw[i] - toAirKw);
        }
    }

    /// <summary>Holds each reading against the cycle that was just predicted.</summary>
    /// <param name="flowC">Null unless the water tells of the only zone.</param>
    public void Watch(Circuit circuit, Readings readings, Wishes wishes, double? flowC, HeatSplit heat)
    {
        var unsureKw = heat.SplitIsGuessed ? heat.HotWaterKw : 0;
        for (var i = 0; i < count; i++)
        {
            var readingC = readings.Zones.GetValueOrDefault(circuit.Zones[i].Name).RoomC;
            if (cycles[i] is not { } cycle || !everSeen[i])
            {
                watches[i].Skip(readingC, StateOf(i));
                continue;
            }

            var band = circuit.ComfortAt(wishes, circuit.Zones[i], readings.Time);
            cycle = cycle with
            {
                UnsureKw = unsureKw * circuit.ShareOf(circuit.Zones[i]),
                HeatIsGuessed = heat.SplitIsGuessed,
            };
            watches[i].Observe(cycle, readingC, StateOf(i), band, flowC);
        }
    }

    /// <param name="kept">The wishes since the last readings, if a plan was followed.</param>
    public void Correct(Circuit circuit, Readings readings, double hours, (Wishes Wishes, Instant Time)? kept)
    {
        for (var i = 0; i < count; i++)
        {
            filters![i].Correct(readings.Zones.GetValueOrDefault(circuit.Zones[i].Name), hours);
            if (kept is var (wishes, time))
            {
                var (comfort, roomC) = (
                    circuit.ComfortAt(wishes, circuit.Zones[i], time),
                    filters[i].Temperatures.RoomC
                );
                margins[i] = margins[i]
                    .After(hours, circuit.Cools ? roomC - comfort.HighC : comfort.LowC - roomC, circuit.Cools);
            }
        }
    }

    /// <summary>Starts a zone's filter at its first reading, and ends all when the last reading is too old.</summary>
    public void Notice(Circuit circuit, Readings readings)
    {
        for (var i = 0; i < count; i++)
        {
            if (readings.Zones.GetValueOrDefault(circuit.Zones[i].Name) is { RoomC: { } roomC } zone)
            {
                if (filters is null)
                {
                    Array.Clear(everSeen);
                    Array.Clear(delayed);
                    filters = [.. circuit.Zones.Select(each => new ZoneFilter(each, each.Comfort.SetpointC, null))];
                }

                if (!everSeen[i])
                {
                    filters[i] = new ZoneFilter(circuit.Zones[i], roomC, zone.SlabC);
                    watches[i].Skip(roomC, StateOf(i));
                }

                (everSeen[i], seen) = (true, readings.Time);
            }
        }

        filters = readings.Time - seen > Bridge ? null : filters;
    }

    private ZoneState StateOf(int zone) =>
        new(filters![zone].Temperatures, filters[zone].UnexplainedGainKw)
        {
            LastingGainKw = filters[zone].LastingGainKw,
            Delayed = delayed[zone],
        };
}
