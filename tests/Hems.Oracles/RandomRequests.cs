using Hems.Forecast;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using Hems.Mpc.Planning;
using NodaTime;

namespace Hems.Oracles;

/// <summary>
/// Sites from all over the valid ranges, started outside their limits, under the worst that prices can do.
/// </summary>
public sealed class RandomRequests : Dice
{
    private static readonly Duration Hour = Duration.FromHours(1);
    private static readonly Instant[] ClockChanges =
    [
        Instant.FromUtc(2024, 3, 30, 0, 0),
        Instant.FromUtc(2024, 10, 26, 0, 0),
    ];

    private RandomRequests(int seed)
        : base(seed) { }

    public static PlanRequest Draw(int seed) => new RandomRequests(seed).Request(null);

    /// <summary>With several zones, cooling, stores, second sources or no grid, in any mixture.</summary>
    public static PlanRequest DrawEquipped(int seed) => new RandomRequests(seed).Request(new RandomEquipment(~seed));

    /// <summary>Either kind of site, with cars and appliances in any state.</summary>
    public static PlanRequest DrawWithLoads(int seed) =>
        new RandomLoads(seed ^ 0x5555).AddTo(seed % 3 == 0 ? DrawEquipped(seed) : Draw(seed));

    /// <summary>In turn a plain site, an equipped one, and both with loads.</summary>
    public static PlanRequest DrawAny(int seed) =>
        (seed % 4) switch
        {
            0 => Draw(seed),
            1 => DrawEquipped(seed),
            2 => new RandomLoads(seed ^ 0x5555).AddTo(Draw(seed)),
            _ => new RandomLoads(seed ^ 0x5555).AddTo(DrawEquipped(seed)),
        };

    private PlanRequest Request(RandomEquipment? equipment)
    {
        var site = Site();
        site = equipment?.AddTo(site, Zone) ?? site;
        var day = Chance(0.2)
            ? OneOf(ClockChanges)
            : Instant.FromUtc(2024, 1, 1, 0, 0) + Duration.FromDays(Below(365));
        var now = day + Duration.FromMinutes(Chance(0.7) ? 60 * Below(24) : Between(0, 1440));
        var state = new HomeState
        {
            Time = now,
            Zones =
            [
                new ZoneState(
                    new ZoneTemperatures(Between(5, 35), Between(5, 45)),
                    OrZero(Between(-1, 1)),
                    OrZero(Between(0, 0.5))
                ),
            ],
            TankC = Chance(0.05) ? null : OneOf(Between(10, 90), site.HotWater?.MaxC, site.HotWater?.MinC),
            Soc = Chance(0.05) ? null : OneOf(Between(0, 1), 0, 1, site.Battery?.MinSoc),
            Compressor = new CompressorState(Chance(0.5), now - Duration.FromMinutes(Between(0, 60))),
            LastDisinfection = now - Duration.FromDays(Between(0, 10)),
        };
        var signals = Enumerable
            .Range(0, OneOf(0, 0, 1, 3))
            .Select(_ => now + Duration.FromMinutes(Between(-60, 900)))
            .Select(start => new GridSignal(
                "s",
                OneOf(Enum.GetValues<SignalKind>()),
                start,
                start + (Hour * Between(0, 2))
            )
            {
                LimitKw = OrZero(Decades(0.5, 50)),
                Scope = OneOf(LimitScope.Controllable, LimitScope.Site),
            });
        var recording = Recording(day);
        (state, recording) = equipment?.AddTo(site, state, recording) ?? (state, recording);
        return new PlanRequest(site, state, new Conditions(site, recording, new Interval(now, now)).At(now))
        {
            Signals = [.. signals],
        };
    }

    private Recording Recording(Instant day)
    {
        TimeSeries Series(Func<int, double> value) => new(day, Hour, [.. Enumerable.Range(0, 96).Select(value)]);
        var (meanC, sun, loadKw, drawKw) = (
            Between(-30, 35),
            OrZero(Between(0, 1000)),
            OrZero(Decades(0.1, 20)),
            OrZero(Decades(0.1, 20))
        );
        var flat = OneOf(0, Between(-500, 4000));
        var price = OneOf<Func<int, double>>(
            _ => flat,
            _ => Between(-500, 4000),
            _ => Between(-500, 100),
            hour => 80 + (90 * Math.Sin(hour / 2.0)) + Between(-20, 20)
        );
        var weather = new Weather(Series(_ => meanC + Between(-5, 5)))
        {
            GhiWM2 = Series(hour => sun * Math.Max(0, -Math.Cos(hour * Math.PI / 12)) * Between(0.3, 1)),
            WindMS = Series(_ => Between(0, 15)),
        };
        var usage = new Usage(
            Series(_ => loadKw * Between(0, 1)),
            Series(_ => Chance(0.2) ? drawKw * Between(0, 1) : 0)
        );
        return new Recording(weather, new SpotPrices(Series(price)), usage);
    }

    private Site Site() =>
        new()
        {
            Id = "random",
            Location = new Location(Between(-70, 70), Between(-20, 30), DateTimeZoneProviders.Tzdb["Europe/Berlin"]),
            Control = new ControlSettings
            {
                Objective = OneOf(Enum.GetValues<Objective>()),
                StepMinutes = OneOf(5, 15, 15, 15, 20, 30, 60),
                HorizonHours = OneOf(2, 24, 48, 48, 48),
                FineHours = OneOf(1, 3, 3, 3, 12),
                SolveLimitSeconds = 300,
            },
            Zones = [Zone()],
            HeatPump = new HeatPump
            {
                MaxHeatKw = Decades(0.5, 300),
                Source = OneOf(HeatSource.Air, HeatSource.Ground),
                Rated = new RatedPoint(Between(1, 10), Between(-25, 20), Between(25, 75)),
                ConstantCop = Chance(0.2) ? Between(1, 10) : null,
                MinLoad = OneOf(0, 0.3, 1, Between(0, 1)),
                MinimumRun = Duration.FromMinutes(OrZero(Between(0, 120))),
                MinimumRest = Duration.FromMinutes(OrZero(Between(0, 120))),
                StartCost = OrZero(Decades(0.01, 10)),
            },
            HotWater = Chance(0.2)
                ? null
                : new HotWaterTank
                {
                    VolumeL = Decades(30, 20_000),
                    MinC = Between(20, 50),
                    MaxC = Between(50.1, 90),
                    LossWPerK = OrZero(Decades(0.5, 100)),
                },
            Pv = Chance(0.2)
                ? []
                :
                [
                    new PvArray
                    {
                        PeakKw = Decades(0.3, 500),
                        TiltDeg = Between(0, 90),
                        AzimuthDeg = Between(0, 360),
                    },
                ],
            Battery = Chance(0.2) ? null : Battery(),
            Tariff = new Tariff
            {
                Import = Rate(0.6),
                Export = Rate(0.4),
                HeatPump = Chance(0.1) ? Rate(0.4) : null,
                ImportPeak = Peak(),
                ExportPeak = Peak(),
            },
            Grid = new GridConnection
            {
                MaxImportKw = Chance(0.5) ? null : Decades(0.5, 2000),
                MaxExportKw = Chance(0.5) ? null : OrZero(Decades(0.5, 2000)),
                CanCurtail = Chance(0.5),
            },
            Wind = Chance(0.5) ? null : new WindSurplus { PricePerKwh = OrZero(Between(-0.1, 0.2)) },
        };

    private Rate Rate(double mostPerKwh) =>
        new()
        {
            Spot = Chance(0.6),
            PricePerKwh = OrZero(Between(0, mostPerKwh)),
            SurchargePerKwh = OrZero(Between(0, 0.2)),
        };

    private PeakCharge? Peak() => Chance(0.15) ? new PeakCharge(Between(0, 30), OrZero(Between(0, 10))) : null;

    private Zone Zone() =>
        new()
        {
            Name = "zone",
            RoomCapacityKwhPerK = Decades(0.05, 500),
            SlabCapacityKwhPerK = Decades(0.05, 500),
            SlabToRoomWPerK = Decades(5, 100_000),
            WaterToSlabWPerK = Decades(5, 100_000),
            LossWPerK = Decades(5, 5000),
            SlabMaxC = Between(26, 70),
            InternalGainW = OrZero(Decades(50, 5000)),
            SolarApertureM2 = OrZero(Decades(0.5, 50)),
            Comfort = new Comfort
            {
                SetpointC = Between(5, 25),
                BelowK = OrZero(Between(0, 3)),
                AboveK = OrZero(Between(0, 5)),
                ColdCost = Decades(0.001, 1000),
                WarmCost = OrZero(Decades(0.001, 1000)),
            },
        };

    private Battery Battery() =>
        new()
        {
            CapacityKwh = Decades(0.1, 1000),
            MinSoc = OrZero(Between(0, 0.4)),
            MaxSoc = OneOf(1, Between(0.5, 1)),
            MaxChargeKw = Chance(0.05) ? 0 : Decades(0.1, 500),
            MaxDischargeKw = Chance(0.05) ? 0 : Decades(0.1, 500),
            ChargeEfficiency = OneOf(1, Between(0.5, 1)),
            DischargeEfficiency = OneOf(1, Between(0.5, 1)),
            StandbyW = OrZero(Between(0, 100)),
            WearPerKwh = OrZero(Between(0, 0.2)),
            GridCharging = Chance(0.5),
            GridExport = Chance(0.5),
        };
}
