using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Loads;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using Hems.Mpc.Estimation.Unit;
using Hems.Mpc.Guards;
using Hems.Mpc.Safety;
using NodaTime;

namespace Hems.Mpc.Estimation;

/// <summary>
/// Turns a sequence of readings into the state of the home, bridging missing ones for a limited time.
/// </summary>
internal sealed class Estimator(Site site, Instant? storedDisinfection, CompressorState? storedCompressor)
{
    private const double SensorResolutionK = 0.05;
    private const double NoHeatKw = 0.2;

    /// <summary>
    /// Heat beyond this share of what the compressor should give may come partly from a backup heater, since the
    /// capacity is known only roughly. Such a heater may sit behind the flow's sensor.
    /// </summary>
    private const double BackupShare = 0.85;

    /// <summary>After a longer silence, or a clock that jumped, the past says nothing about the present.</summary>
    private static readonly Duration LongestGap = Duration.FromHours(3);

    private readonly double[] configuredSolarFactors = [.. site.Zones.Select(zone => zone.SolarFactor)];
    private readonly HouseMeter house = new(site.Zones.Count);
    private readonly ZoneObserver zones = new(site);
    private readonly SeasonSwitch season = new(site);
    private readonly DefrostWatch defrost = new(site.HeatPump);
    private readonly HighMeterWatch heatMeter = new();
    private readonly HysteresisWatch hysteresis = new();
    private Site site = site;
    private UsageMeter usage = new(site);
    private TankObserver? layers;
    private Readings? previous;
    private Instant? seenDisinfection;
    private Instant? assumedDisinfection;
    private Bridged bridged;
    private CompressorWatch compressor = new(site.HeatPump, storedCompressor);

    /// <summary>Null while no room's temperature is known.</summary>
    public HomeState? State { get; private set; }

    /// <summary>Null where the heat pump is told when to run.</summary>
    public UnitWatch? Unit { get; } = site.HasHeating && !site.HeatPump.Control.OrdersHeat() ? new(site) : null;

    public HeatSplit Heat { get; private set; }

    public HeatPaths Paths { get; private set; }

    /// <summary>What each zone got since the last readings, with cooling negative. Null for the first readings.</summary>
    public double[]? ZonesKw { get; private set; }

    public bool CompressorIsOutOfSight => compressor.IsOutOfSight;

    public bool HeatMeterReadsHigh => heatMeter.ReadsHigh;

    public IReadOnlyList<RoomWatch> Rooms => zones.Watches;

    public PeakMeter Peaks { get; } = new(site.Location.TimeZone);

    public (Interval Month, Peaks Peaks) Recalled { get; set; }

    public double OutdoorC { get; private set; }

    /// <summary>The cars and appliances, as their own watches see them.</summary>
    public AssetValues<LoadState> Loads { get; set; }

    private Circuit Circuit => State is null ? Circuit.Of(site, season.Cools) : Circuit.Of(site, State);

    public void Adopt(Site learnt) => site = learnt;

    public void Shift(Duration jump)
    {
        previous = previous is null ? null : previous with { Time = previous.Time + jump };
        zones.Shift(jump);
        bridged.Shift(jump);
        Unit?.Shift(jump);
        compressor.Shift(jump);
        usage = new(site);
        (seenDisinfection, assumedDisinfection) = (seenDisinfection + jump, null);
    }

    /// <param name="wishes">Those in force since the last readings.</param>
    /// <param name="steered">Whether a plan was followed since then.</param>
    public UsageSample? Observe(Readings readings, Plan? plan, Command command, Wishes wishes, bool steered)
    {
        var now = readings.Time;
        if (previous is not null && (now < previous.Time || now - previous.Time > LongestGap))
        {
            (previous, State, compressor, usage) = (null, null, new(site.HeatPump), new(site));
            (bridged, layers) = (default, null);
            zones.Forget();
            Unit?.Forget();
        }

        Peaks.Add(previous?.Time ?? now, now, readings.GridKw ?? 0);
        Peaks.MoveTo(now);
        Peaks.Recall(Recalled.Month, Recalled.Peaks);
        var step = plan?.IndexAt(previous?.Time ?? now) is { } index ? plan.Steps[index] : null;
        OutdoorC = readings.OutdoorC ?? step?.OutdoorC ?? OutdoorC;
        if (!site.HasHeating)
        {
            return ObserveWithoutHeating(readings, command);
        }

        ZonesKw = null;
        var sample =
            State is not null && previous is not null && now > previous.Time
                ? Advance(State, previous, readings, step, command, (wishes, steered))
                : null;
        var circuit = Circuit;
        zones.Notice(circuit, readings);
        compressor.Observe(readings, previous?.Time, command.HeatPump, circuit);
        seenDisinfection = readings.TankC >= HotWaterTank.DisinfectionC - SensorResolutionK ? now : seenDisinfection;
        var lastDisinfection =
            (seenDisinfection ?? storedDisinfection) is { } last && last <= now
                ? last
                : assumedDisinfection = assumedDisinfection <= now ? assumedDisinfection : FirstAssumption(now);
        var tankC = bridged.Tank.Next(MeanTankC(readings), now);
        var (socs, dewPointC) = (bridged.Socs(site, readings), bridged.DewPoint.Next(DewPointC(readings), now));
        var (bufferC, coldC) = (
            bridged.Buffer.Next(readings.BufferC, now),
            bridged.Cold.Next(readings.ColdStoreC, now)
        );
        layers =
            tankC is null || site.HotWater is null || !zones.KnowsRooms || !Heat.Measured
                ? null
                : layers ?? new TankObserver(site.HotWater, tankC.Value);
        previous = readings;
        var states = zones.KnowsRooms ? zones.States(circuit.Cools) : null;
        State = states is null
            ? null
            : new HomeState
            {
                Time = now,
                Zones = states,
                Cools = Cools(states, wishes, now),
                DewPointC = dewPointC,
                TankC = site.HotWater is null ? null : tankC,
                TankSlackK = layers?.SlackK ?? 0,
                BufferC = site.Buffer is null ? null : bufferC,
                ColdStoreC = site.ColdStore is null ? null : coldC,
                Socs = socs,
                Loads = Loads,
                MonthPeaks = Peaks.Peaks,
                OtherLoadsKw = readings.OthersKw(site),
                Compressor = compressor.At(now),
                HeatsTank = compressor.At(now).IsRunning && Heat.HotWaterKw > Math.Max(NoHeatKw, Heat.HeatKw),
                LastDisinfection = lastDisinfection,
                Thermostat = Unit is null && Heat.Measured ? hysteresis.At(readings.TankC) : null,
                Unit = Unit?.At(readings, layers),
            };
        return sample;
    }

    private UsageSample? ObserveWithoutHeating(Readings readings, Command command)
    {
        var sample =
            readings.Time > previous?.Time
                ? usage.Add(previous, readings, default, default, command.ExportLimitKw)
                : null;
        previous = readings;
        State = new HomeState
        {
            Time = readings.Time,
            Zones = [],
            Socs = bridged.Socs(site, readings),
            Loads = Loads,
            MonthPeaks = Peaks.Peaks,
            OtherLoadsKw = readings.OthersKw(site),
        };
        return sample;
    }

    private UsageSample? Advance(
        HomeState state,
        Readings before,
        Readings now,
        Step? step,
        Command command,
        (Wishes Wishes, bool Steered) since
    )
    {
        var (hours, circuit) = ((now.Time - before.Time).TotalHours, Circuit);
        now = circuit.Cools ? now : heatMeter.Check(now, site.HeatPump, hours, OutdoorC);
        Heat = HeatSplit.Of(site, now, command.HeatPump, state, OutdoorC);
        Heat = defrost.Correct(Heat, circuit, now.FlowC, OutdoorC, hours);
        Paths = HeatPaths.Of(site, state, now, Heat, command, step);
        ZonesKw = Paths.ZonesKw(circuit, state, now, command.Valves);
        zones.Predict(circuit, site.Walls, new Interval(before.Time, now.Time), OutdoorC, step, ZonesKw);
        zones.Watch(circuit, now, since.Wishes, RoomsFlowC(circuit, now), Heat);
        zones.Correct(circuit, now, hours, since.Steered ? (since.Wishes, before.Time) : null);
        if (now.TankC is { } sensorC && Heat.Measured)
        {
            layers?.Observe(sensorC, Paths.TankKw, hours);
        }

        hysteresis.Observe(hours, command.HeatPump, Heat, now.TankC);
        Unit?.Observe(site, state, now, Heat, command.HeatPump, OutdoorC);
        var intoTank = Heat with { HotWaterKw = Paths.TankKw };
        var sample = usage.Add(before, now, intoTank, (state.TankC, MeanTankC(now)), command.ExportLimitKw);
        if (!circuit.Cools && Heat.Measured && step is not null)
        {
            house.AddZones(hours, OutdoorC, ConfiguredSolarKw(step), ZonesKw);
            house.AddPump(site, state, now, Heat, FullLoad.RaisedKw(command.HeatPump, site, OutdoorC));
        }

        return sample is null ? null : sample with { House = house.Close(sample.Start, sample.Length, Believed(now)) };
    }

    private double[] ConfiguredSolarKw(Step step) =>
        [.. site.Zones.Select((zone, i) => step.Zones[i].SolarGainKw * configuredSolarFactors[i] / zone.SolarFactor)];

    /// <summary>A reading that is stuck or has leapt would teach the model a wrong house.</summary>
    private ZoneReadings[] Believed(Readings now) =>
        [
            .. site.Zones.Select(
                (zone, i) =>
                    zones.Watches[i].Doubt is RoomDoubt.Stuck or RoomDoubt.Jumped
                        ? default
                        : now.Zones.GetValueOrDefault(zone.Name)
            ),
        ];

    /// <summary>The flow, while the heat pump alone heats the only zone. At rest, the water may stand still.</summary>
    private double? RoomsFlowC(Circuit circuit, Readings now) =>
        circuit.IsPlain
        && Heat is { Measured: true, HotWaterKw: < NoHeatKw }
        && Heat.HeatKw > Math.Max(NoHeatKw, site.HeatPump.MinHeatKw / 2)
        && (OutdoorC > 0 || Heat.HeatKw < BackupShare * site.HeatPump.CapacityKw(OutdoorC))
        && now.CompressorRunning != false
            ? now.FlowC
            : null;

    private bool Cools(ZoneState[] states, Wishes wishes, Instant now)
    {
        if (site.Control.Season == Season.Auto)
        {
            var summer = Circuit.Of(site, cools: true);
            var rooms = states
                .Select((state, i) => (state.Temperatures.RoomC, Comfort: summer.ComfortAt(wishes, site.Zones[i], now)))
                .ToList();
            season.Observe(
                now,
                OutdoorC,
                rooms.Max(room => room.Comfort.LowC - room.RoomC),
                rooms.Average(room => room.RoomC - room.Comfort.HighC)
            );
        }

        return season.Cools;
    }

    /// <summary>Of the dampest room.</summary>
    private double? DewPointC(Readings readings) =>
        site.Control.Season == Season.Heating ? null : readings.HighestDewPointC;

    private double? MeanTankC(Readings readings) =>
        readings.TankC is null || !Heat.Measured ? readings.TankC : layers?.MeanC ?? readings.TankC;

    /// <summary>With no record, the first disinfection falls within two days.</summary>
    private Instant FirstAssumption(Instant now) =>
        now - Duration.FromDays(Math.Max(0, (site.HotWater?.DisinfectEveryDays ?? 0) - 2));
}
