using System.Text.Json;
using Hems.Model;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Learning;
using Hems.Runtime.Residents;
using Hems.Storage;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class StoredModelTests : IDisposable
{
    /// <summary>In the form of release 0eef119.</summary>
    private const string TwoNodes = """
        {"configured": {"loss_w_k": 150, "room_capacity_kwh_k": 9, "slab_capacity_kwh_k": 4.7, "slab_to_room_w_k": 910,
          "solar_factor": 1, "internal_gain_w": 400, "cop": 3.5, "extra_lift_k": 0},
         "learnt": {"loss_w_k": 171, "room_capacity_kwh_k": 7.5, "slab_capacity_kwh_k": 5.2, "slab_to_room_w_k": 880,
          "solar_factor": 0.8, "internal_gain_w": 350, "cop": 3.2, "extra_lift_k": 6},
         "zone_since": "2026-11-20T00:00:00+00:00", "cop_since": "2026-11-12T00:00:00+00:00", "error_k": 0.2, "error_before_k": 0.5}
        """;

    private static readonly Site House = ExampleSites.FamilyHouse;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_model_of_the_last_release_stays_in_force()
    {
        var site = JsonSerializer.Deserialize(TwoNodes, StoredJson.Of<StoredModel>())!.For(House).Site;

        Assert.Equal([171, 7.5, 5.2, 880, 0.8, 350], ZoneParameter.All.Select(each => each.Of(site.Zones[0])));
        Assert.Null(site.Zones[0].Detail);
        Assert.Equal(House.HeatPump with { Rated = new(3.2, 2, 35), ExtraLiftK = 6 }, site.HeatPump);
    }

    [Fact]
    public void Every_zone_and_the_heat_pump_come_back_until_the_installer_changes_them()
    {
        var site = House with { Zones = [House.Zones[0], House.Zones[0] with { Name = "annex" }] };
        var detail = new RoomDetail
        {
            AirToMassWPerK = 512,
            GainPatternW = new(new Triple(1, 2, 3), new Triple(4, 5, 6)),
        };
        var learnt = site with
        {
            Zones =
            [
                site.Zones[0] with
                {
                    LossWPerK = 120,
                    Detail = detail,
                },
                site.Zones[1] with
                {
                    Detail = detail with { AirShare = 0.5 },
                },
            ],
            HeatPump = site.HeatPump with
            {
                RunningKw = 0.25,
                StandbyKw = 0.02,
                FrostShare = 0.1,
                Capacity = new CapacityLine(0.5, 0.03125),
            },
        };
        using var store = Open();
        store.Put(
            StoredModel.Name,
            StoredModel.Of(new LearntModel(site, learnt) { ZoneSince = Day.Start, CopSince = Day.Start })
        );
        var stored = store.Find<StoredModel>(StoredModel.Name)!;
        var changed = site with
        {
            Zones = [site.Zones[0], site.Zones[1] with { LossWPerK = 90 }],
            HeatPump = site.HeatPump with { MaxHeatKw = 12 },
        };

        Assert.Equal(learnt.Zones, stored.For(site).Site.Zones);
        Assert.Equal(learnt.HeatPump, stored.For(site).Site.HeatPump);
        Assert.Equal([learnt.Zones[0], changed.Zones[1]], stored.For(changed).Site.Zones);
        Assert.Equal(changed.HeatPump, stored.For(changed).Site.HeatPump);
    }

    [Fact]
    public void A_step_keeps_all_its_zones()
    {
        var sample = new HouseSample(Day.Start, Duration.FromMinutes(15), 3, 0.5, 2)
        {
            RunningShare = 0.5,
            FullOrderKw = 12,
            OtherZones = [new(0.1, 1, 20.5, null), new(0.2, 0, null, 24)],
        };
        using var store = Open();

        store.Queue(database => database.Add(sample));
        store.Flush();

        var read = Assert.Single(store.Read(database => database.House())!);
        Assert.Equal(sample.OtherZones, read.OtherZones);
        Assert.Equal(sample, read with { OtherZones = sample.OtherZones });
        Assert.Empty(store.Read(database => database.House(Day.At(1)))!);
    }

    [Fact]
    public void The_band_of_a_schedule_s_entry_is_kept()
    {
        var schedule = Payloads.Schedule(
            """[{"at": "07:00", "setpoint_c": 21, "below_k": 6}]""",
            new Comfort()
        );

        var point = StoredWishes.Of(Wishes.None.WithSchedule("house", schedule)).ToWishes().Schedules["house"].Points[
            0
        ];

        Assert.Equal((6, null), (point.BelowK, point.AboveK));
    }

    private Store Open() => new(folder.Path("state"), () => Day.Start, (_, _) => { });
}
