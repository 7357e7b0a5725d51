using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Testing.Peers;

namespace Hems.Drivers.Tests;

public sealed class ProfileTests
{
    private static readonly Command Heating = Command.HandsOff with
    {
        HeatPump = new HeatPumpCommand(SgReady.Normal)
        {
            HeatKw = 4,
            HotWaterKw = 0,
            ElectricKw = 1.2,
            FlowC = 31,
            TankC = 42,
        },
    };

    [FactWith(Needs.Pymodbus)]
    public async Task Luxtronik_is_read_with_its_signs_and_sentinels()
    {
        using var pump = PymodbusDevice.Luxtronik();
        using var device = Buses.Open("luxtronik", pump);
        (pump["input", 10120], pump["input", 10000], pump["input", 10301]) = (0x7FFF, 0b110, 12);

        var readings = await device.ReadAsync(default);

        Assert.Equal(
            (-3.7, 1.2, 1),
            (
                Math.Round(readings["outdoor_c"], 6),
                Math.Round(readings["heat_pump_kw"], 6),
                readings["compressor_running"]
            )
        );
        Assert.DoesNotContain("tank_c", readings);
    }

    [TheoryWith(Needs.Pymodbus)]
    [InlineData(HeatPumpControl.Power, new[] { 1, 310, 1, 420, 1, 12 })]
    [InlineData(HeatPumpControl.FlowTemperature, new[] { 1, 270, 1, 420, 0, 300 })]
    [InlineData(HeatPumpControl.SgReady, new[] { 0, 350, 0, 400, 0, 300 })]
    public async Task Luxtronik_gets_what_its_kind_of_control_carries_and_is_released(
        HeatPumpControl control,
        int[] expected
    )
    {
        using var pump = PymodbusDevice.Luxtronik();
        using var device = Buses.Open("luxtronik", pump, control);
        int[] Holdings(params int[] addresses) => [.. addresses.Select(address => pump["holding", address])];

        await device.ApplyAsync(Heating, Day.Start, default);
        Assert.Equal(expected, Holdings(10000, 10001, 10005, 10006, 10040, 10041));
        pump["holding", 10000] = 0;
        await device.ApplyAsync(Heating, Day.Start, default);
        Assert.Equal(expected[0], pump["holding", 10000]);
        await device.ApplyAsync(Command.HandsOff, Day.Start, default);
        Assert.Equal([0, 0, 0, 300], Holdings(10000, 10005, 10040, 10041));
    }

    [TheoryWith(Needs.Pymodbus)]
    [InlineData(HeatPumpControl.Power, 4.2, 12)]
    [InlineData(HeatPumpControl.Power, 1.0, 10)]
    [InlineData(HeatPumpControl.FlowTemperature, 4.2, 42)]
    [InlineData(HeatPumpControl.SgReady, 4.2, 42)]
    public async Task Luxtronik_gets_a_limit_as_binding_and_a_plans_power_as_advice(
        HeatPumpControl control,
        double limitKw,
        int tenths
    )
    {
        using var pump = PymodbusDevice.Luxtronik();
        using var device = Buses.Open("luxtronik", pump, control);

        await device.ApplyAsync(Limited(limitKw), Day.Start, default);
        Assert.Equal((2, tenths), (pump["holding", 10040], pump["holding", 10041]));
        await device.ApplyAsync(Heating, Day.Start, default);
        Assert.Equal(control == HeatPumpControl.Power ? 1 : 0, pump["holding", 10040]);
    }

    [Fact]
    public async Task A_profile_without_a_binding_limit_gets_it_as_its_power_limit()
    {
        using var bus = new CountingBus();
        var profile = ProfileFile.BuiltIn("luxtronik");
        var intents = profile.Intents.Where(intent => intent.Key != Intent.GridLimit).ToDictionary();
        using var pump = new Device(profile with { Intents = intents }, bus, HeatPumpControl.SgReady, []);

        await pump.ApplyAsync(Limited(4.2), Day.Start, default);

        var held = await pump.ProbeSettingsAsync(default);
        Assert.Equal((1, 4.2), (held["limit_mode"], held["limit_kw"]));
    }

    [TheoryWith(Needs.Pymodbus)]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Kostal_is_read_in_either_word_order(bool highWordFirst)
    {
        using var inverter = PymodbusDevice.Kostal(highWordFirst);
        using var device = Buses.Open("kostal-plenticore", inverter);

        Assert.Equal(
            new()
            {
                ["soc"] = 0.5,
                ["battery_kw"] = -0.5,
                ["grid_kw"] = 0.25,
                ["pv_kw"] = 1.2,
            },
            await device.ReadAsync(default)
        );
    }

    [FactWith(Needs.Pymodbus)]
    public async Task Kostal_follows_each_battery_mode_and_gets_its_limits_back()
    {
        using var inverter = PymodbusDevice.Kostal();
        using var device = Buses.Open("kostal-plenticore", inverter);
        var hour = 0;
        async Task<(float, float, float)> After(BatteryMode mode)
        {
            var command = Command.HandsOff with { Battery = new BatteryCommand(mode, 1.5) };
            await device.ApplyAsync(command, Day.At(hour++), default);
            await device.ApplyAsync(command, Day.At(hour++), default);
            return (inverter.LowFirstFloat(1034), inverter.LowFirstFloat(1038), inverter.LowFirstFloat(1040));
        }

        Assert.Equal((-1500, 4000, 4000), await After(BatteryMode.Charge));
        Assert.Equal((0, 4000, 0), await After(BatteryMode.Hold));
        Assert.Equal((1500, 4000, 4000), await After(BatteryMode.Discharge));
        Assert.Equal((0, 1500, 4000), await After(BatteryMode.LimitCharge));
        Assert.Equal((0, 4000, 4000), await After(BatteryMode.Auto));
    }

    [FactWith(Needs.Pymodbus)]
    public async Task After_a_crash_the_owners_limit_comes_back_and_not_ours()
    {
        using var inverter = PymodbusDevice.Kostal();
        var (saved, hold) = (default(DeviceRecord), Command.HandsOff with { Battery = new(BatteryMode.Hold) });
        foreach (var command in new[] { hold, hold, Command.HandsOff })
        {
            using var restarted = Buses.Open(
                "kostal-plenticore",
                inverter,
                memory: new DeviceMemory(saved, record => saved = record)
            );
            await restarted.ApplyAsync(command, Day.Start, default);

            Assert.Equal(command == hold ? 0 : 4000, inverter.LowFirstFloat(1040));
        }
    }

    [FactWith(Needs.Pymodbus)]
    public async Task A_relay_that_a_crashed_run_left_on_is_released_first_thing()
    {
        using var relays = PymodbusDevice.Relays();
        using var device = Buses.Open("waveshare-relay", relays);
        (relays["coil", 4], relays["coil", 0]) = (1, 1);

        await device.ApplyAsync(Command.HandsOff, Day.Start, default);

        Assert.Equal((0, 1), (relays["coil", 4], relays["coil", 0]));
    }

    [Fact]
    public async Task A_value_is_written_on_change_and_repeated_only_where_the_device_forgets_it()
    {
        using var bus = new CountingBus();
        await bus.WriteAsync(Table.Holding, 1040, [0, 0x457A], default);
        using var inverter = new Device(ProfileFile.BuiltIn("kostal-plenticore"), bus, default, []);
        using var pump = new Device(ProfileFile.BuiltIn("luxtronik"), bus, default, []);
        var command = Heating with { Battery = new BatteryCommand(BatteryMode.Charge, 2) };
        for (var second = 0; second < 60; second += 2)
        {
            await inverter.ApplyAsync(command, Day.Start.PlusTicks(second * TimeSpan.TicksPerSecond), default);
            await pump.ApplyAsync(command, Day.Start.PlusTicks(second * TimeSpan.TicksPerSecond), default);
        }

        Assert.Equal(
            (6, 1),
            (bus.Writes.Count(address => address == 1034), bus.Writes.Count(address => address == 10041))
        );
    }

    [Fact]
    public async Task A_setting_that_wears_keeps_to_its_budget_across_restarts_and_ends_released()
    {
        using var bus = new CountingBus();
        await bus.WriteAsync(Table.Holding, 2704, [100], default);
        var (saved, refused) = (default(DeviceRecord), 0);
        for (var quarter = 0; quarter < 96; quarter++)
        {
            var device = new Device(
                ProfileFile.BuiltIn("victron-gx"),
                bus,
                default,
                [],
                new DeviceMemory(saved, record => saved = record)
            );
            var command = Command.HandsOff with
            {
                Battery = new(quarter % 2 == 0 ? BatteryMode.Hold : BatteryMode.Auto),
            };
            refused +=
                await Record.ExceptionAsync(() => device.ApplyAsync(command, Day.At(quarter / 4.0), default))
                is DeviceException
                    ? 1
                    : 0;
        }

        Assert.Equal((1 + 18, 48 - 9), (bus.Writes.Count(address => address == 2704), refused));
        Assert.Equal([100], await bus.ReadAsync(Table.Holding, 2704, 1, default));
    }

    [Fact]
    public async Task A_setting_that_someone_else_keeps_resetting_is_named()
    {
        using var bus = new CountingBus();
        using var pump = new Device(ProfileFile.BuiltIn("luxtronik"), bus, default, []);
        var contested = new List<string?>();
        for (var i = 0; i < 4; i++)
        {
            await pump.ApplyAsync(Heating, Day.Start, default);
            await bus.WriteAsync(Table.Holding, 10040, [0], default);
            contested.Add(pump.Contested);
        }

        Assert.Equal([null, null, null, "limit_mode"], contested);
    }

    private static Command Limited(double kw) => Heating with { HeatPump = Heating.HeatPump with { LimitKw = kw } };

    private sealed class CountingBus : IBus
    {
        private readonly Dictionary<int, ushort[]> held = [];

        public List<int> Writes { get; } = [];

        public Task<ushort[]> ReadAsync(Table table, int address, int count, CancellationToken cancellation) =>
            Task.FromResult(held.GetValueOrDefault(address, new ushort[count]));

        public Task WriteAsync(Table table, int address, ushort[] words, CancellationToken cancellation)
        {
            held[address] = words;
            Writes.Add(address);
            return Task.CompletedTask;
        }

        public void Dispose() => held.Clear();
    }
}
