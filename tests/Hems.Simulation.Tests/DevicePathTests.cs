using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Drivers.Simulated;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Simulation.Devices;
using NodaTime;

namespace Hems.Simulation.Tests;

public sealed class DevicePathTests
{
    private static readonly HeatPumpCommand Resting = new(SgReady.Normal) { HeatKw = 0, ElectricKw = 0 };

    public static TheoryData<string> WritingProfiles =>
        [
            .. ProfileFile.BuiltInNames.Where(name =>
                ProfileFile.BuiltIn(name).Intents.Keys.Any(each => !each.IsForCar())
            ),
        ];

    [Theory]
    [MemberData(nameof(WritingProfiles))]
    public void Each_intent_of_a_profile_is_read_back_from_its_settings_and_ends_with_its_release(string name)
    {
        var settings = SettingsOf(name);
        var profile = settings.Profile;
        foreach (var intent in profile.Intents.Keys)
        {
            var (command, control, value) = Asking(intent, profile.MayLower ? -2 : 2);
            var device = new SimulatedDevice(settings, control, new Ratings());
            static double? Measure(string reading) =>
                reading switch
                {
                    "pv_kw" => 3.2,
                    "grid_kw" => -0.7,
                    "battery_kw" => 0.4,
                    _ => null,
                };

            device.Apply(command, Day.Start, Measure);

            // Some units have one state for both.
            var isRaised =
                intent == Intent.SgForced
                && profile.Intents[intent].Select(Text).SequenceEqual(profile.Intents[Intent.SgRaised].Select(Text));
            var held = Assert.Contains(isRaised ? Intent.SgRaised : intent, device.Holding);
            Assert.InRange(held, value - 0.06 ?? held, value + 0.06 ?? held);
            var asked = Intents.Of(command, control, profile).Select(each => each.Intent).Append(Intent.SgRaised);
            Assert.Empty(device.Holding.Keys.Except([.. asked, Intent.CoolingSeason, Intent.SpaceRest]));

            device.Apply(Command.HandsOff, Day.At(1), Measure);
            device.Apply(Command.HandsOff, Day.At(2), Measure);

            Assert.Empty(device.Holding);
        }
    }

    [Theory]
    [InlineData("nibe-s", 3.2, 4.0)]
    [InlineData("nibe-s", -3.2, null)]
    [InlineData("heishamon", 8, 5.0)]
    [InlineData("heishamon", -2.3, -2.0)]
    [InlineData("vaillant-ebusd", 2.8, 3.0)]
    [InlineData("stiebel-isg", -2.8, -2.8)]
    public void An_offset_arrives_in_the_devices_steps_and_range_and_below_0_only_where_that_may_stay(
        string name,
        double askedK,
        double? gotK
    )
    {
        var path = PathOf(name, HeatPumpControl.Offset);

        var got = Carry(path, new HeatPumpCommand(SgReady.Normal) { OffsetK = askedK }, minute: 0);

        Assert.Equal((gotK, null), (got.OffsetK, got.TankC));
    }

    [Fact]
    public void A_power_arrives_rounded_and_the_tank_no_hotter_than_the_unit_allows()
    {
        var path = PathOf("luxtronik", HeatPumpControl.Power);

        var got = Carry(path, Resting with { HeatKw = 4, ElectricKw = 1.234, FlowC = 30, TankC = 70 }, minute: 0);

        Assert.Equal((1.2, 34, 60, null), (got.ElectricKw, got.FlowC, got.TankC, got.LimitKw));
    }

    [Fact]
    public void An_operators_limit_arrives_as_a_binding_one()
    {
        var path = PathOf("luxtronik", HeatPumpControl.Power);

        var got = Carry(path, Resting with { HeatKw = 8, ElectricKw = 3, FlowC = 30, LimitKw = 2 }, minute: 0);

        Assert.Equal(2, got.LimitKw);
    }

    [Fact]
    public void A_setting_that_has_had_its_writes_is_left_to_the_owner_until_the_next_day()
    {
        var path = PathOf("sungrow-sh", HeatPumpControl.Power);
        BatteryMode Got(BatteryMode mode, int minute) =>
            path.Carry(Command.HandsOff with { Battery = new(mode) }, At(minute)).Battery.Mode;

        var holds = Enumerable
            .Range(0, 30)
            .Select(i => Got(i % 2 == 0 ? BatteryMode.Hold : BatteryMode.Auto, 10 * i))
            .Count(mode => mode == BatteryMode.Hold);

        Assert.Equal((Device.OwnWritesPerDay / 2, Device.OwnWritesPerDay), (holds, path.MostWearingWrites));
        Assert.Equal(BatteryMode.Hold, Got(BatteryMode.Hold, 25 * 60));
    }

    [Fact]
    public void A_value_without_a_release_stays_until_it_expires()
    {
        var path = PathOf("idm-navigator", HeatPumpControl.FlowTemperature);
        Carry(path, Resting with { HeatKw = 4, ElectricKw = 1, FlowC = 31.2 }, minute: 0);

        var flows = Enumerable.Range(1, 12).Select(minute => Carry(path, HeatPumpCommand.HandsOff, minute).FlowC);

        Assert.Equal([.. Enumerable.Repeat<double?>(31, 9), null, null, null], flows);
    }

    [Fact]
    public void A_contact_with_a_timer_stays_closed_while_it_is_wanted()
    {
        var path = PathOf("shelly-relay", HeatPumpControl.SgReady);
        var raised = Resting with { SgReady = SgReady.Raised, HeatKw = 4, ElectricKw = 1, FlowC = 30, TankC = 60 };

        var got = Enumerable.Range(0, 20).Select(minute => Carry(path, raised, minute));

        Assert.Equal(new HeatPumpCommand(SgReady.Raised), Assert.Single(got.Distinct()));
    }

    [Fact]
    public void A_mode_that_the_profile_lacks_leaves_the_battery_to_itself_and_the_heat_pump_as_it_was_asked()
    {
        var path = PathOf("sungrow-sh", HeatPumpControl.Power);

        var got = path.Carry(new Command(Resting, new BatteryCommand(BatteryMode.LimitCharge, 1)), At(0));

        Assert.Equal(new Command(Resting, BatteryCommand.Auto), got);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("gpio-relays")]
    public void A_unit_that_makes_cold_is_not_raised(string? name)
    {
        var path = PathOf(name, HeatPumpControl.SgReady);

        var got = Carry(path, Resting with { SgReady = SgReady.Raised, Cools = true, HeatKw = 3 }, minute: 0);

        Assert.Equal((SgReady.Normal, true), (got.SgReady, got.Cools));
    }

    private static string Text(Assignment write) => $"{write.Setting.Name} {string.Concat(write.Formula.Terms)}";

    private static DeviceSettings SettingsOf(string name) => new(name, ProfileFile.BuiltIn(name)) { SgReady = [0, 1] };

    private static Readings At(int minute) => new(Day.Start + Duration.FromMinutes(minute));

    private static HeatPumpCommand Carry(DevicePath path, HeatPumpCommand pump, int minute) =>
        path.Carry(Command.HandsOff with { HeatPump = pump }, At(minute)).HeatPump;

    private static DevicePath PathOf(string? name, HeatPumpControl control)
    {
        var scenario = Scenarios.March();
        var site = scenario.Site;
        return new DevicePath(
            scenario with
            {
                Site = site with { HeatPump = site.HeatPump with { Control = control } },
                Devices = name is null ? [] : [new BoundDevice(SettingsOf(name), site.Battery!.Name)],
            }
        );
    }

    /// <returns>A command that brings the intent, a control under which it does, and the value to come back.</returns>
    private static (Command Command, HeatPumpControl Control, double? Value) Asking(Intent intent, double offsetK)
    {
        static (Command, HeatPumpControl, double?) Pump(HeatPumpCommand pump, HeatPumpControl control, double? value) =>
            (Command.HandsOff with { HeatPump = pump }, control, value);
        static (Command, HeatPumpControl, double?) Battery(BatteryMode mode, double kw) =>
            (Command.HandsOff with { Battery = new(mode, kw) }, default, kw);
        var (normal, running) = (HeatPumpCommand.HandsOff, Resting with { HeatKw = 4, ElectricKw = 1.5, FlowC = 35 });
        return intent switch
        {
            Intent.SgBlocked or Intent.Block => Pump(new(SgReady.Blocked), HeatPumpControl.SgReady, null),
            Intent.SgRaised => Pump(new(SgReady.Raised), HeatPumpControl.SgReady, null),
            Intent.SgForced => Pump(new(SgReady.Forced), HeatPumpControl.SgReady, null),
            Intent.SpaceHeat => Pump(running, HeatPumpControl.FlowTemperature, 35),
            Intent.SpaceRest => Pump(Resting, HeatPumpControl.FlowTemperature, null),
            Intent.TankSetpoint => Pump(normal with { TankC = 55 }, HeatPumpControl.Offset, 55),
            Intent.CurveOffset => Pump(normal with { OffsetK = offsetK }, HeatPumpControl.Offset, offsetK),
            Intent.PowerLimit => Pump(running, HeatPumpControl.Power, 1.5),
            Intent.GridLimit => Pump(normal with { LimitKw = 4.2 }, HeatPumpControl.SgReady, 4.2),
            Intent.SpaceCool => Pump(running with { Cools = true, FlowC = 18 }, HeatPumpControl.SgReady, 18),
            Intent.CoolRest or Intent.CoolingSeason => Pump(Resting with { Cools = true }, default, null),
            Intent.BatteryHold => Battery(BatteryMode.Hold, 0),
            Intent.BatteryLimitCharge => Battery(BatteryMode.LimitCharge, 1.5),
            Intent.BatteryCharge => Battery(BatteryMode.Charge, 1.5),
            Intent.BatteryDischarge => Battery(BatteryMode.Discharge, 1.5),
            Intent.ExportLimit => (Command.HandsOff with { ExportLimitKw = 2 }, default, 2),
            _ => throw new ArgumentOutOfRangeException(nameof(intent), intent, "Add a command that brings it."),
        };
    }
}
