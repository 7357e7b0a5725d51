using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Testing.Peers;

namespace Hems.Drivers.Tests;

public sealed class CoolingTests
{
    private static readonly Command Cold = Command.HandsOff with
    {
        HeatPump = new(SgReady.Raised)
        {
            Cools = true,
            HeatKw = 5,
            ElectricKw = 1.2,
            FlowC = 18,
        },
    };

    [FactWith(Needs.Pymodbus)]
    public async Task A_unit_whose_profile_only_heats_is_never_asked_for_heat_by_a_command_to_cool()
    {
        using PymodbusDevice pump = PymodbusDevice.Luxtronik(),
            relays = PymodbusDevice.Relays();
        using Device unit = Buses.Open("luxtronik", pump, HeatPumpControl.Power),
            contacts = Buses.Open("waveshare-relay", relays, HeatPumpControl.Power);

        await unit.ApplyAsync(Cold, Day.Start, default);
        await contacts.ApplyAsync(Cold, Day.Start, default);

        // The lowest return setpoint, no power limit, and both contacts open.
        Assert.Equal((150, 0, 300), (pump["holding", 10001], pump["holding", 10040], pump["holding", 10041]));
        Assert.Equal((0, 0), (relays["coil", 4], relays["coil", 5]));
    }

    [FactWith(Needs.Pymodbus)]
    public async Task A_profile_that_cools_gets_mode_flow_and_power_and_no_heating_rest()
    {
        using var folder = new TempFolder();
        using var peer = RawMap.Serve("1", "h0=0 h1=350 h2=0");
        var profile = ProfileFile.Load(
            folder.Write(
                "reversible.yaml",
                """
                settings:
                  mode: {holding: 0, release: 0}
                  flow_c: {holding: 1, scale: 0.1, release: original}
                  watts: {holding: 2, scale: 0.001, release: 0}
                intents:
                  space-heat: {flow_c: value}
                  space-rest: {flow_c: 15}
                  cooling-season: {mode: 2}
                  space-cool: {flow_c: value}
                  cool-rest: {flow_c: 28}
                  cool-power: {watts: value}
                """
            )
        );
        using var device = new DeviceSettings("unit", profile with { Pacing = Buses.Patient })
        {
            Link = Buses.Link(peer.Address),
        }.Open(HeatPumpControl.Power);
        var rest = Cold with { HeatPump = Cold.HeatPump with { HeatKw = 0, ElectricKw = 0, FlowC = null } };
        var behindTank = Cold with { HeatPump = Cold.HeatPump with { HeatKw = 0, HotWaterKw = 4, FlowC = 19 } };

        (Command, string)[] steps =
        [
            (Cold, "2 180 1200"),
            (behindTank, "2 190 0"),
            (rest, "2 280 0"),
            (Command.HandsOff, "0 350 0"),
        ];
        foreach (var (command, held) in steps)
        {
            await device.ApplyAsync(command, Day.Start, default);
            Assert.Equal(held, string.Join(' ', Enumerable.Range(0, 3).Select(register => peer["holding", register])));
        }
    }
}
