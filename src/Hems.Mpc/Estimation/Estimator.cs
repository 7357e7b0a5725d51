using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using NodaTime;

namespace Hems.Mpc.Estimation;

/// <summary>
/// Turns a sequence of readings into the state of the home, bridging missing ones for a limited time.
/// </summary>
internal sealed class Estimator(Site site, Instant? storedDisinfection, CompressorState? storedCompressor)
{
    private const double SensorResolutionK = 0.05;

    private static readonly Duration RoomBridge = Duration.FromHours(6);
    private static readonly Duration StoreBridge = Duration.FromMinutes(30);

    /// <summary>After a longer silence, or a clock that jumped, the past says nothing about the present.</summary>
    private static readonly Duration LongestGap = Duration.FromHours(3);

    private readonly double configuredSolarFactor = site.Zones[0].SolarFactor;
    private readonly HouseMeter house = new();
    private Site site = site;
    private UsageMeter usage = new(site);
    private ZoneFilter? filter;
    private TankObserver? layers;
    private Readings? previous;
    private Instant? seenDisinfection;
    private Instant? assumedDisinfection;
    private ComfortMargin margin;
    private Instant roomSeen;
    private (double? Value, Instant Seen) tank;
    private (double? Value, Instant Seen) soc;
    private CompressorWatch compressor = new(site.HeatPump, storedCompressor);

    /// <summary>Null while the room's temperature is unknown.</summary>
    public HomeState? State { get; private set; }

    public HeatSplit Heat { get; private set; }

    public bool CompressorIsOutOfSight => compressor.IsOutOfSight;

    public PeakMeter Peaks { get; } = new(site.Location.TimeZone);

    public (Interval Month, Peaks Peaks) Recalled { get; set; }

    public double OutdoorC { get; private set; }

    public void Adopt(Site learnt)
    {
        if (!ReferenceEquals(learnt.Zones[0], site.Zones[0]))
        {
            filter?.Adopt(learnt.Zones[0]);
        }

        site = learnt;
    }

    public void Shift(Duration jump)
    {
        previous = previous is null ? null : previous with { Time = previous.Time + jump };
        (roomSeen, tank.Seen, soc.Seen) = (roomSeen + jump, tank.Seen + jump, soc.Seen + jump);
        compressor.Shift(jump);
        usage = new(site);
        (seenDisinfection, assumedDisinfection) = (seenDisinfection + jump, null);
    }

    /// <param name="lowC">The band's lower edge since the last readings, if a plan was followed.</param>
    public UsageSample? Observe(Readings readings, Plan? plan, Command command, double? lowC)
    {
        var (now, asked) = (readings.Time, command.HeatPump);
        if (previous is not null && (now < previous.Time || now - previous.Time > LongestGap))
        {
            (previous, filter, State, compressor, usage) = (null, null, null, new(site.HeatPump), new(site));
            (tank, soc, layers) = (default, default, null);
        }

        Peaks.Add(previous?.Time ?? now, now, readings.GridKw ?? 0);
        Peaks.MoveTo(now);
        Peaks.Recall(Recalled.Month, Recalled.Peaks);
        var zone = readings.Zones.GetValueOrDefault(site.Zones[0].Name);
        var step = plan?.IndexAt(previous?.Time ?? now) is { } index ? plan.Steps[index] : null;
        OutdoorC = readings.OutdoorC ?? step?.OutdoorC ?? OutdoorC;
        UsageSample? sample = null;
        if (filter is not null && State is not null && previous is not null && now > previous.Time)
        {
            var hours = (now - previous.Time).TotalHours;
            Heat = HeatSplit.Of(site, readings, asked, State, OutdoorC);
            filter.Predict(hours, OutdoorC, step?.Zones[0].SolarGainKw ?? 0, Heat.HeatKw);
            filter.Correct(zone, hours);
            margin = lowC - filter.State.Temperatures.RoomC is { } deficitK ? margin.After(hours, deficitK) : margin;
            if (readings.TankC is { } sensorC && Heat.Measured)
            {
                layers?.Observe(sensorC, Heat.HotWaterKw, hours);
            }

            sample = usage.Add(previous, readings, Heat, (State.TankC, MeanTankC(readings)), command.ExportLimitKw);
            house.Add(
                site,
                State,
                readings,
                Heat,
                OutdoorC,
                step?.Zones[0].SolarGainKw * configuredSolarFactor / site.Zones[0].SolarFactor
            );
            sample = sample is null ? null : sample with { House = house.Close(sample.Start, sample.Length, zone) };
        }

        if (zone.RoomC is { } roomC)
        {
            filter ??= new ZoneFilter(site.Zones[0], roomC, zone.SlabC);
            roomSeen = now;
        }

        filter = now - roomSeen > RoomBridge ? null : filter;
        compressor.Observe(readings, previous?.Time, asked);
        seenDisinfection = readings.TankC >= HotWaterTank.DisinfectionC - SensorResolutionK ? now : seenDisinfection;
        var lastDisinfection =
            (seenDisinfection ?? storedDisinfection) is { } last && last <= now
                ? last
                : assumedDisinfection = assumedDisinfection <= now ? assumedDisinfection : FirstAssumption(now);
        var (tankC, charge) = (Bridge(ref tank, MeanTankC(readings), now), Bridge(ref soc, readings.Soc, now));
        layers =
            tankC is null || site.HotWater is null || filter is null || !Heat.Measured
                ? null
                : layers ?? new TankObserver(site.HotWater, tankC.Value);
        previous = readings;
        State = filter is null
            ? null
            : new HomeState
            {
                Time = now,
                Zones = [filter.State with { MarginK = margin.K }],
                TankC = site.HotWater is null ? null : tankC,
                TankSlackK = site.HeatPump.Control == HeatPumpControl.SgReady ? 0 : layers?.SlackK ?? 0,
                Soc = site.Battery is null ? null : charge,
                MonthPeaks = Peaks.Peaks,
                OtherLoadsKw = readings.OthersKw(site),
                Compressor = compressor.At(now),
                LastDisinfection = lastDisinfection,
            };
        return sample;
    }

    private double? MeanTankC(Readings readings) =>
        readings.TankC is null || !Heat.Measured ? readings.TankC : layers?.MeanC ?? readings.TankC;

    private static double? Bridge(ref (double? Value, Instant Seen) last, double? reading, Instant now)
    {
        last = reading is null ? last : (reading, now);
        return now - last.Seen <= StoreBridge ? last.Value : null;
    }

    /// <summary>With no record, the first disinfection falls within two days.</summary>
    private Instant FirstAssumption(Instant now) =>
        now - Duration.FromDays(Math.Max(0, (site.HotWater?.DisinfectEveryDays ?? 0) - 2));
}
