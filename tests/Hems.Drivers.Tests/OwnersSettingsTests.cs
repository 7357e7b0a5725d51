using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;
using NodaTime;

namespace Hems.Drivers.Tests;

/// <summary>Whatever is changed comes back, and nothing of ours is taken for the owner's.</summary>
public sealed class OwnersSettingsTests
{
    private const string Sungrow = "h13049=4 h13050=204 h13051=700 h33047=1060";

    /// <summary>With rates, a revert timer and a standing limit of 70 % that are the owner's.</summary>
    private const string SunSpec =
        "h40000=21365 h40001=28243 h40002=124 h40003=24 h40004=500 h40020=1 h40007=0 h40010=5000 h40024=-2 "
        + "h40014=8000 h40015=9000 h40027=-2 h40017=3600 h40019=0 "
        + "h40028=123 h40029=24 h40033=7000 h40035=0 h40037=1 h40051=-2 "
        + "h40054=121 h40055=30 h40056=500 h40076=1 h40086=103 h40087=50 h40100=3000 h40101=0 "
        + "h40138=203 h40139=105 h40156=-2000 h40160=0 h40245=65535 h40246=0";

    private static readonly Command Hold = Command.HandsOff with { Battery = new(BatteryMode.Hold) };
    private static readonly Command Charge = Command.HandsOff with { Battery = new(BatteryMode.Charge, 2) };

    private DeviceRecord? saved;

    [Theory]
    [InlineData("nibe-s", "h3032=0 h6008=1")]
    [InlineData("stiebel-isg", "h4000=0 h4001=0 h4002=0")]
    [InlineData("luxtronik", "h10000=0 h10001=350 h10005=0 h10006=400 h10040=0 h10041=300")]
    [InlineData("sungrow-sh", Sungrow)]
    [InlineData("huawei-sun2000", "h47100=0 h47077=2500d h47087=0 h47083=30 h47246=1 h47247=900d h47249=800d")]
    [InlineData("victron-gx", "h2702=100 h2704=-1 h2716=0d h842=0 h820=400 h821=0 h822=0")]
    [InlineData("sunspec", SunSpec)]
    [InlineData("fronius-gen24", SunSpec)]
    public async Task A_start_changes_nothing_and_every_command_is_undone_also_after_a_crash(string profile, string map)
    {
        using var bus = new MemoryBus(map);
        await Open(profile, bus).ApplyAsync(Command.HandsOff, Day.Start, default);
        Assert.Empty(bus.Writes);
        Command[] commands =
        [
            Hold with
            {
                HeatPump = new(SgReady.Blocked),
            },
            Charge with
            {
                HeatPump = new(SgReady.Raised)
                {
                    ElectricKw = 1,
                    FlowC = 30,
                    TankC = 50,
                },
            },
            Command.HandsOff with
            {
                Battery = new(BatteryMode.Discharge, 1),
                ExportLimitKw = 0.5,
            },
        ];

        foreach (var command in commands)
        {
            var device = Open(profile, bus);
            await device.ApplyAsync(command, Day.Start, default);
            await device.ApplyAsync(Command.HandsOff, Day.Start, default);
            bus.AssertHolds(map);
            await device.ApplyAsync(command, Day.Start, default);
            await Open(profile, bus).ApplyAsync(Command.HandsOff, Day.Start, default);
            bus.AssertHolds(map);
        }

        Assert.NotEmpty(bus.Writes);
    }

    [Fact]
    public void No_built_in_setting_stays_as_we_left_it() =>
        Assert.All(
            ProfileFile.BuiltInNames.SelectMany(name => ProfileFile.BuiltIn(name).Settings),
            setting =>
                Assert.True(
                    setting.Restore
                        || setting.Release is not null
                        || setting.Expires is not null
                        || setting.IsWriteOnly,
                    setting.Name
                )
        );

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_value_that_the_owner_sets_during_a_hold_stands(int cyclesAfterwards)
    {
        using var bus = new MemoryBus(Sungrow);
        var device = Open("sungrow-sh", bus);
        await device.ApplyAsync(Hold, Day.Start, default);

        bus[33047] = 500;
        for (var cycle = 0; cycle < cyclesAfterwards; cycle++)
        {
            await device.ApplyAsync(Hold, Day.Start, default);
            Assert.Equal(1, bus[33047]);
        }

        await device.ApplyAsync(Command.HandsOff, Day.Start, default);
        Assert.Equal(500, bus[33047]);
    }

    [Fact]
    public async Task Our_value_as_a_device_clamps_it_is_not_taken_for_the_owners()
    {
        using var bus = new MemoryBus(Sungrow) { Takes = word => Math.Max(word, (ushort)10) };
        var device = Open("sungrow-sh", bus);

        foreach (var command in new[] { Hold, Hold, Hold, Command.HandsOff })
        {
            await device.ApplyAsync(command, Day.Start, default);
        }

        Assert.Equal(1060, bus[33047]);
    }

    [Fact]
    public async Task A_limit_that_the_revert_timer_has_lifted_is_the_owners_again_afterwards()
    {
        using var bus = new MemoryBus(SunSpec);
        var device = Open("sunspec", bus);
        await device.ApplyAsync(Command.HandsOff with { ExportLimitKw = 0.5 }, Day.Start, default);

        bus[40033] = 10000;
        bus[40037] = 0;
        await device.ApplyAsync(Command.HandsOff, Day.At(1), default);

        bus.AssertHolds(SunSpec);
    }

    [Fact]
    public async Task A_forced_value_without_an_original_is_named_and_never_saved()
    {
        using var bus = new MemoryBus(Sungrow);
        bus[33047] = 1;
        var device = Open("sungrow-sh", bus);

        await device.ApplyAsync(Hold, Day.Start, default);
        Assert.Empty(saved?.Originals ?? []);
        var error = await FailToReleaseAsync(device, Day.Start);
        Assert.Matches(@"discharge_limit_kw \(register 33047\): it holds 0.01.*lost", error.Message);

        bus[33047] = 900;
        await device.ApplyAsync(Command.HandsOff, Day.Start, default);
        Assert.Equal(900, bus[33047]);
    }

    [Fact]
    public async Task A_forced_mode_without_an_original_ends_in_the_default_and_is_named()
    {
        using var bus = new MemoryBus("h13049=2 h13050=170 h13051=700 h33047=1060");
        var device = Open("sungrow-sh", bus);

        await device.ApplyAsync(Command.HandsOff, Day.Start, default);

        bus.AssertHolds("h13049=0 h13050=204");
        Assert.Contains("register 13049", Assert.Single(device.Replaced), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_release_that_the_device_ignores_is_named_and_not_repeated_in_every_cycle()
    {
        using var bus = new MemoryBus(Sungrow);
        var device = Open("sungrow-sh", bus);
        await device.ApplyAsync(Hold, Day.Start, default);

        bus.Takes = _ => 1;
        for (var minute = 0; minute < 60; minute++)
        {
            var now = Day.Start + Duration.FromMinutes(minute);
            var error = await FailToReleaseAsync(device, now);
            Assert.Matches(@"\(register 33047\): it does not take 10.6, and holds 0.01$", error.Message);
        }

        Assert.Equal(1 + 2, bus.Writes.Count);
        bus.Takes = word => word;
        await device.ApplyAsync(Command.HandsOff, Day.At(7), default);
        Assert.Equal(1060, bus[33047]);
    }

    [Theory]
    [InlineData(40000, 6)]
    [InlineData(40002, 6)]
    [InlineData(40002, 4)]
    [InlineData(40028, 5)]
    [InlineData(40027, 6)]
    public async Task A_busy_reply_after_a_crash_hides_no_model_and_loses_no_original(int address, int code)
    {
        using var bus = new MemoryBus(SunSpec);
        await Open("sunspec", bus).ApplyAsync(Charge with { ExportLimitKw = 0.5 }, Day.Start, default);
        var restarted = Open("sunspec", bus);

        bus.Fault = asked => asked == address ? code : null;
        await Assert.ThrowsAsync<DeviceException>(() => restarted.ApplyAsync(Command.HandsOff, Day.Start, default));
        bus.Fault = _ => null;
        await restarted.ApplyAsync(Command.HandsOff, Day.Start, default);

        bus.AssertHolds(SunSpec);
        Assert.Equal("grid_kw=-2 inverter_kw=5 max_kw=5 pv_kw=3 soc=0.5", (await restarted.ReadAsync(default)).Text());
    }

    [Fact]
    public async Task A_device_that_reports_a_failure_past_its_last_model_is_still_read()
    {
        using var bus = new MemoryBus(SunSpec) { Fault = address => address == 40245 ? 4 : null };

        Assert.Equal(0.5, (await Open("sunspec", bus).ReadAsync(default))["soc"]);
    }

    [Fact]
    public async Task A_busy_reply_does_not_settle_the_word_order()
    {
        using var bus = new MemoryBus("h5=1 h252=250f") { Fault = address => address == 5 ? 6 : null };
        var device = Open("kostal-plenticore", bus);

        await Assert.ThrowsAsync<DeviceException>(() => device.ReadAsync(default));
        bus.Fault = _ => null;

        Assert.Equal("grid_kw=0.25", (await device.ReadAsync(default)).Text());
    }

    [Fact]
    public async Task A_Victron_is_held_by_its_power_limit_and_gets_back_what_an_earlier_release_changed()
    {
        using var bus = new MemoryBus("h2702=0 h2704=-1 h2716=0d");
        saved = new DeviceRecord(new() { ["discharge_pct"] = [100] }, []);

        await Open("victron-gx", bus).ApplyAsync(Hold, Day.Start, default);

        bus.AssertHolds("h2702=100 h2704=0");
        Assert.Equal(["discharge_limit_kw"], saved.Originals.Keys);
    }

    [Fact]
    public async Task A_Victron_without_the_deprecated_register_works()
    {
        using var bus = new MemoryBus("h2704=300 h2716=0d");
        var device = Open("victron-gx", bus);

        await device.ApplyAsync(Hold, Day.Start, default);

        Assert.Equal(0, (await device.ProbeSettingsAsync(default))["discharge_limit_kw"]);
    }

    [Theory]
    [InlineData("forced: 1", "Add release: original")]
    [InlineData("release: original, forced: 1, default: 1", "default is the forced value")]
    [InlineData("release: 0, repeat_release: true", "needs repeat_seconds")]
    [InlineData("silence_seconds: 60", "needs a number as release")]
    public void Keys_that_cannot_work_together_are_refused(string keys, string message)
    {
        using var folder = new TempFolder();
        var path = folder.Write("own.yaml", $"settings:\n  mode: {{holding: 1, {keys}}}\n");

        var error = Assert.Throws<Model.InputException>(() => ProfileFile.Load(path));

        Assert.Matches($"own.yaml:2: .*{message}", error.Message);
    }

    private static Task<DeviceException> FailToReleaseAsync(Device device, Instant now) =>
        Assert.ThrowsAsync<DeviceException>(() => device.ApplyAsync(Command.HandsOff, now, default));

    /// <summary>As after a restart: only what was saved is known.</summary>
    private Device Open(string profile, MemoryBus bus) =>
        new(ProfileFile.BuiltIn(profile), bus, HeatPumpControl.Power, [], new(saved, record => saved = record));
}
