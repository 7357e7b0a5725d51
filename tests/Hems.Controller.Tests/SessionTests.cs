using Hems.Configuration;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Sites;
using Hems.Storage;
using Hems.Storage.History;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>What is stored of cars and appliances. Power costs 0.30, and feed-in earns 0.08.</summary>
public sealed class SessionTests : IDisposable
{
    private static readonly string[] Equipment =
    [
        LoadWishTests.Cars,
        LoadWishTests.Loads,
        "battery=null",
        "tariff.import={price_per_kwh: 0.30}",
    ];

    private static readonly Site Site = SiteFile.Load(Cli.FamilyHouse, Equipment).Site;
    private static readonly Interval Always = new(Day.Start, Day.At(24 * 400));

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void What_is_bought_costs_its_price_and_own_pv_the_feed_in_forgone_also_across_a_restart()
    {
        using var database = Database.InMemory();
        var meter = new SessionMeter(Site, []);
        meter.Add(Cycle(0, kwh: 0, gridKw: 8, pvKw: 0));
        meter.Add(Cycle(0.25, kwh: 2, gridKw: 8, pvKw: 0));
        meter.Add(Cycle(0.5, kwh: 4, gridKw: -3, pvKw: 11));
        meter.TakeUnsaved().ForEach(database.Add);

        meter = new SessionMeter(Site, database.LastSessions(Duration.FromDays(1)));
        meter.Add(Cycle(1, kwh: 4, gridKw: 2, pvKw: 6));
        meter.Add(Cycle(1.25, kwh: 6, gridKw: 2, pvKw: 6));
        meter.TakeUnsaved().ForEach(database.Add);

        var stay = Assert.Single(database.Sessions(Always));
        Assert.Equal((2 * 0.30) + (2 * 0.08) + (0.5 * 0.30) + (1.5 * 0.08), stay.Cost!.Value, 1e-9);
        Assert.True(stay.IsMeasured);
    }

    [Fact]
    public void Without_a_price_the_cost_is_unknown_and_without_a_meter_the_energy_is_marked()
    {
        var meter = new SessionMeter(SiteFile.Load(Cli.FamilyHouse, [LoadWishTests.Cars]).Site, []);
        meter.Add(Cycle(0, kwh: 0, gridKw: 8, pvKw: 0, carKw: null));
        meter.Add(Cycle(0.25, kwh: 2, gridKw: 8, pvKw: 0, carKw: null));

        Assert.EndsWith(
            "\ncar,2024-03-04T00:00:00Z,,2,,0\n",
            HistoryExport.SessionsCsv(meter.TakeUnsaved()),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_stay_whose_start_a_clock_has_moved_is_stored_once_and_a_loose_plug_not_at_all()
    {
        using var database = Database.InMemory();
        var meter = new SessionMeter(Site, []);
        var moved = new Session("car", Day.At(5))
        {
            Kwh = 2,
            CountsFor = Day.Start.PlusTicks(7),
            CountedKwh = 1,
            MostKw = 8,
        };
        var loose = new Session("car", Day.At(7));
        Session[] seen =
        [
            moved with
            {
                Start = Day.Start,
            },
            moved,
            moved with
            {
                End = Day.At(6),
            },
            loose,
            loose with
            {
                End = Day.At(7.01),
            },
        ];

        var turns = seen.Select(session =>
        {
            var hasTurned = meter.Add(Cycle(8, 0, 0, 0) with { Sessions = [session] });
            meter.TakeUnsaved().ForEach(database.Add);
            return hasTurned;
        });

        Assert.Equal([true, false, true, true, true], turns.ToList());
        Assert.Equal(seen[2], Assert.Single(database.Sessions(Always)).Session);
    }

    [Fact]
    public void Each_loads_last_weeks_are_recalled_whatever_the_clock_says()
    {
        using var database = Database.InMemory();
        foreach (var (load, day) in new[] { ("car", 0), ("dishwasher", 1), ("car", 100), ("car", 200) })
        {
            database.Add(
                new PricedSession(new Session(load, Day.At(24 * day)) { End = Day.At((24 * day) + 2), Kwh = day })
            );
        }

        IEnumerable<double> Days(Instant? until) =>
            database.LastSessions(Duration.FromDays(112), until).Select(each => each.Session.Kwh);

        Assert.Equal([1, 100, 200], Days(null));
        Assert.Equal([0, 1, 100], Days(Day.At(24 * 150)));
    }

    [Fact]
    public void The_history_balances_and_a_load_without_a_meter_is_part_of_the_household()
    {
        var cycle = Cycle(1, kwh: 0, gridKw: 7, pvKw: 3) with
        {
            Command = Command.HandsOff with { AssetsKw = new([("dishwasher", 1.1)]) },
        };

        var figures = new SiteFigures(Site).Of(cycle, Day.Start, hours: 0.5);

        Assert.Equal((4, 1), (figures(Figure.LoadsKwh), figures(Figure.HouseholdKwh)));
        Assert.Equal([4, null], Site.Loads.Select(load => cycle.OfAsset(load, 0.5)(Figure.ChargeKwh)));
    }

    [Fact]
    public void The_record_of_reductions_counts_a_car_and_no_appliance()
    {
        using var database = Database.InMemory();
        var meter = new ReductionMeter(Site);
        var signal = new GridSignal("a", SignalKind.ImportLimit, Day.Start, Day.At(1)) { LimitKw = 4.2 };
        var readings = new Readings(Day.Start)
        {
            GridKw = 6,
            PvKw = 0,
            AssetsKw = new([("car", 4.2), ("dishwasher", 1.1)]),
        };

        meter.Add(readings, [signal], null);
        meter.Add(readings with { Time = Day.Start + Duration.FromMinutes(1) }, [signal], null).ForEach(database.Add);

        Assert.Matches(
            @"controllable_kw,heat_pump_kw,battery_kw,overruled,cars_kw\n.*,4\.2,,,,4\.2\n$",
            database.ReductionsCsv(Day.Start, Day.At(1))
        );
    }

    [Fact]
    public void A_store_of_version_six_is_reported_as_it_is_and_takes_sessions_once_migrated()
    {
        var state = folder.Path("state");
        using (var database = new Database(state, Day.Start))
        {
            var row = new HistoryRow(Day.Start).Add(15, figure => figure == Figure.ImportKwh ? 2 : null);
            database.Add(row);
            PartTable.Zones.Add(database, "house", row, Site.Location.TimeZone);
            database.Run(
                "DROP TABLE sessions; ALTER TABLE history DROP loads_kwh; ALTER TABLE reductions DROP cars_kw; "
                    + "DROP TABLE quarter_records; DROP TABLE plan_records; DROP TABLE signal_times; "
                    + "PRAGMA user_version = 6;"
            );
        }

        Outcome Report(params string[] options) =>
            Cli.Run([
                "report",
                "--site",
                Cli.FamilyHouse,
                "--state-dir",
                state,
                .. Equipment.SelectMany(each => new[] { "--set", each }),
                .. options,
            ]);
        var before = Report("--json").Json;
        using (var database = new Database(state, Day.Start))
        {
            database.Add(
                new PricedSession(new Session("car", Day.At(1)) { End = Day.At(9), Kwh = 20 })
                {
                    PricedKwh = 20,
                    Paid = 5,
                }
            );
        }

        Assert.Equal(
            (2, 0),
            (
                before.GetProperty("total").GetProperty("import_kwh").GetDouble(),
                before.GetProperty("sessions").GetArrayLength()
            )
        );
        Assert.Equal($"{before.GetProperty("total")}", $"{Report("--json").Json.GetProperty("total")}");
        var table = Report("--sessions", folder.Path("s.csv"), "--html", folder.Path("s.html")).Out;
        Assert.Matches(@"car\W+4 Mar 02:00\W+4 Mar 10:00\W+20\.0\W+5\.00", table);
        Assert.Equal(
            "car,2024-03-04T01:00:00Z,2024-03-04T09:00:00Z,20,5,1,2024-03-04 02:00,2024-03-04 10:00",
            File.ReadAllLines(folder.Path("s.csv"))[1]
        );
        Assert.Contains("<td>5.00</td>", File.ReadAllText(folder.Path("s.html")), StringComparison.Ordinal);
    }

    private static Metered Cycle(double hour, double kwh, double gridKw, double pvKw, double? carKw = 8)
    {
        var readings = new Readings(Day.At(hour))
        {
            GridKw = gridKw,
            PvKw = pvKw,
            HeatPumpKw = 0,
        };
        return new Metered(
            readings with
            {
                AssetsKw = readings.AssetsKw.With("car", carKw),
            },
            null,
            null,
            [21],
            Steered: true
        )
        {
            Sessions = [new Session("car", Day.Start) { Kwh = kwh }],
        };
    }
}
