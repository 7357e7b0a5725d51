using Hems.Controller.Tests.Contract.StandIns;
using Hems.Model;

namespace Hems.Controller.Tests.Contract;

/// <summary>Mistakes in a device's entry, and in a user's own profile.</summary>
public sealed class RefusalTests
{
    [Theory]
    [InlineData("midea", "parameters: {r29: true}", "r29")]
    [InlineData("midea", "parameters: {r290: perhaps}", "perhaps")]
    [InlineData("e3dc", "parameters: {channel: 1}", "e3dc has no parameters")]
    [InlineData("idm-navigator", "parameters: {tank_register: 70000}", "70000")]
    [InlineData("shelly-em", "parameters: {channel: \"0&on=true\"}", "channel must be up to 64 letters")]
    [InlineData("shelly-em", "parameters: {channel: [0]}", "channel")]
    [InlineData("deye-1p", "parameters: {battery_v: high}", "battery_v")]
    [InlineData("deye-1p", "parameters: {battery_v: 0}", "battery_v")]
    [InlineData("shelly-em", "unit: 1", "unit is for Modbus")]
    [InlineData("e3dc", "mqtt: e3dc", "e3dc is not on MQTT. Remove mqtt.")]
    public async Task A_wrong_key_of_a_device_is_blamed_on_the_site_file(string profile, string keys, string message)
    {
        using var site = new ContractSite(await StandIn.StartAsync(DeviceCase.Of(profile), 0)) { Keys = keys };

        var error = Assert.Throws<InputException>(() => site.Load());

        Assert.Contains("site.yaml:", error.Message);
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void An_unknown_state_cannot_stay()
    {
        using var site = new ContractSite(new ModbusStandIn(DeviceCase.Of("midea"))) { MayStay = "heating" };

        Assert.Contains("low-flow", Assert.Throws<InputException>(() => site.Load()).Message);
    }

    [Theory]
    [InlineData("settings: {a: {holding: 1, bits: 0x0101}}", "adjacent bits")]
    [InlineData("settings: {a: {holding: 1, block: [1, 2]}}", "with value as one of them")]
    [InlineData("settings: {a: {holding: 1, block: [1, value], release: [0]}}", "as many registers as block")]
    [InlineData("settings: {a: {holding: 1, relative: true}}", "Add release: original")]
    [InlineData("settings: {a: {holding: 1, at_most: nothing}}", "the name of a reading or state")]
    [InlineData("settings: {a: {holding: 1, needs: {nothing: 1}}}", "one of the profile's states")]
    [InlineData("settings: {a: {holding: 1, wears: true, repeat_seconds: 30}}", "must not be repeated")]
    [InlineData("settings: {a: {holding: 1, expires_seconds: 30}}", "Add a smaller repeat_seconds")]
    [InlineData("settings: {a: {holding: 1, write_only: true, release: original}}", "cannot be put back")]
    [InlineData("states: {soc: {holding: 1}}", "Rename that state")]
    [InlineData("{settings: {a: {holding: 1}}, intents: {car-pause: {a: 0}}}", "a charger needs car-charge")]
    [InlineData(
        "{settings: {a: {holding: 1}}, intents: {car-charge: {a: value}, car-pause: {a: 0}}}",
        "Add stays: [car]"
    )]
    [InlineData("readings: {car_connected: {holding: 1, one_if: [2]}}", "come together")]
    [InlineData("parameters: [a]", "names with their defaults")]
    [InlineData("{bus: http, readings: {soc: {read: //other/x}}}", "a path on the device")]
    [InlineData("{bus: mqtt, readings: {soc: {read: \"a/#\"}}}", "without + or #")]
    [InlineData("{bus: p1, settings: {a: {write: x}}}", "takes no writes")]
    [InlineData("{bus: home-assistant, settings: {a: {entity: sensor.a}}}", "a setting needs")]
    public void A_wrong_profile_is_refused_with_its_line(string text, string message)
    {
        using var site = new ContractSite(new ModbusStandIn(DeviceCase.Of("e3dc")));
        site.WriteProfile("e3dc", text);

        var error = Assert.Throws<InputException>(() => site.Load());

        Assert.Contains("e3dc.yaml:1", error.Message);
        Assert.Contains(message, error.Message);
    }
}
