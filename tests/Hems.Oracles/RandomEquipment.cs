using Hems.Forecast;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Model.Solar;

namespace Hems.Oracles;

/// <summary>Gives a random site what goes beyond one heated zone on a grid, within the site file's rules.</summary>
internal sealed class RandomEquipment(int seed) : Dice(seed)
{
    public Site AddTo(Site site, Func<Zone> anotherZone)
    {
        Zone[] zones =
        [
            site.Zones[0],
            .. Enumerable.Range(1, OneOf(0, 0, 0, 1, 2, 8)).Select(i => anotherZone() with { Name = $"z{i}" }),
        ];
        var (pump, kind) = (site.HeatPump, OneOf(Enum.GetValues<CoolingKind>()));
        var cooling = new Cooling
        {
            Kind = kind,
            MaxKw = Chance(0.5) ? null : Between(pump.MinHeatKw + 1e-9, pump.MaxHeatKw),
        };
        site = site with
        {
            Control = site.Control with { Season = OneOf(Season.Heating, Season.Cooling, Season.Auto) },
            Zones = zones,
            Walls = [.. Enumerable.Range(1, zones.Length - 1).Where(_ => Chance(0.6)).Select(i => Wall(zones, i))],
            Cooling = cooling,
            Buffer = Chance(0.6) ? null : Buffer(site),
            ColdStore =
                Chance(0.5) || !cooling.UsesCompressor ? null : new ColdStore { VolumeL = Decades(30, 100_000) },
            Collector = Chance(0.6) ? null : new Collector { AreaM2 = Decades(1, 200) },
            ImmersionHeater = Chance(0.6) || site.HotWater is null ? null : new(Decades(0.1, 100), Chance(0.5)),
            DirectHeat = Chance(0.8) ? null : new(Decades(0.1, 300)),
            DistrictHeat = Chance(0.8) ? null : new(Decades(0.1, 1000), OrZero(Between(0, 0.5))),
            Battery = site.Battery is null
                ? null
                : site.Battery with
                {
                    SelfDischargePerDay = OrZero(Decades(1e-4, 0.2)),
                    ReserveSoc = OrZero(Between(0, 1)),
                },
        };
        return site.Battery is null || Chance(0.7)
            ? site
            : site with
            {
                Grid = site.Grid with { MaxImportKw = 0, MaxExportKw = 0 },
                Battery = site.Battery with { GridCharging = false, GridExport = false },
                Tariff = site.Tariff with { HeatPump = null },
            };
    }

    public (HomeState State, Recording Recording) AddTo(Site site, HomeState state, Recording recording) =>
        (
            state with
            {
                Zones =
                [
                    .. site.Zones.Select(_ => new ZoneState(
                        new(Between(5, 35), Between(5, 45)),
                        OrZero(Between(-1, 1))
                    )),
                ],
                Cools = Chance(0.5),
                BufferC = Chance(0.1) ? null : OneOf(Between(10, 95), site.Buffer?.MaxC),
                ColdStoreC = Chance(0.1) ? null : OneOf(Between(0, 30), site.ColdStore?.MinC),
                DewPointC = Chance(0.5) ? null : Between(0, 28),
            },
            recording with
            {
                Weather = recording.Weather with
                {
                    DewPointC = Chance(0.3) ? null : recording.Weather.TempC.Select((_, c) => c - Between(0, 15)),
                },
            }
        );

    /// <summary>To the zone before. Two of them stay under the most that a zone may have.</summary>
    private Wall Wall(Zone[] zones, int i) =>
        new(
            i - 1,
            i,
            Math.Min(Decades(1, 1000), 250 * Math.Min(zones[i - 1].RoomCapacityKwhPerK, zones[i].RoomCapacityKwhPerK))
        );

    private HeatingBuffer Buffer(Site site) =>
        new()
        {
            VolumeL = Decades(30, 100_000),
            MaxC = Between(30, 90),
            LossWPerK = OrZero(Decades(0.5, 200)),
            Combined = site.HotWater is null || Chance(0.5) ? null : new CombinedTank(Between(0, 30)),
        };
}
