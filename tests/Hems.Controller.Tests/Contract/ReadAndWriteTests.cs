using System.Globalization;
using Hems.Controller.Tests.Contract.StandIns;
using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Testing;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Contract;

public sealed class ReadAndWriteTests(ContractBroker broker) : IClassFixture<ContractBroker>
{
    [Fact]
    public void Every_profile_has_a_case_with_each_of_its_readings_and_intents()
    {
        foreach (var name in ProfileFile.BuiltInNames.Except(["ocpp", "eebus-charger", "eebus-heat-pump"]))
        {
            var known = Assert.Single(DeviceCase.All, each => each.Profile == name);
            var profile = ProfileFile.BuiltIn(name);
            Assert.Equal(profile.Intents.Keys.Order(), known.Intents.Select(each => each.Intent).Distinct());
            Assert.Empty(profile.Readings.Keys.Where(IsReading).Except(known.Readings.First().Readings.Keys));
        }
    }

    [FactWith(Needs.Mosquitto)]
    public Task Raw_values_give_the_readings() =>
        DeviceCase.EachAsync(
            _ => true,
            async known =>
            {
                using var site = await broker.SiteAsync(known);
                await CheckReadingsAsync(site);
            }
        );

    [FactWith(Needs.Mosquitto)]
    public Task Each_intent_is_written_and_released() =>
        DeviceCase.EachAsync(
            known => known.Intents.Count > 0,
            async known =>
            {
                using var site = await broker.SiteAsync(known);
                await CheckIntentsAsync(site);
            }
        );

    [FactWith(Needs.Pymodbus)]
    public async Task Pymodbus_agrees_on_readings_and_intents()
    {
        using var server = new PymodbusDevice(1, []);
        await DeviceCase.EachAsync(
            // Its registers are plain, and KEBA shows its phases in another one than it takes them in.
            known => known is { Bus: "modbus", Profile: not "keba" },
            async known =>
            {
                using var site = new ContractSite(new PymodbusStandIn(known, server));
                await CheckReadingsAsync(site);
                await CheckIntentsAsync(site);
            },
            atOnce: 1
        );
    }

    [FactWith(Needs.Socat)]
    public async Task A_P1_meter_is_read_over_a_serial_line()
    {
        using var folder = new TempFolder();
        var (ours, theirs) = (folder.Path("ours"), folder.Path("theirs"));
        using var cable = new ChildProcess("socat", $"pty,raw,echo=0,link={ours}", $"pty,raw,echo=0,link={theirs}");
        Eventually.True(() => File.Exists(ours) && File.Exists(theirs), () => cable.Errors);
        var meter = new P1StandIn(DeviceCase.Of("dsmr-p1")) { Place = $"serial://{ours}" };
        using var site = new ContractSite(meter);
        await using var line = new FileStream(theirs, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
        _ = Task.Run(() => meter.SendAsync(line));

        site.Start();

        Assert.Equal(0.33, (await site.Device.ReadAsync(default))["grid_kw"], 6);
    }

    private static bool IsReading(string name) =>
        ReadingNames.Plain.Contains(name)
        || ChargerProfiles.Readings.Contains(name)
        || name is "max_kw" or "inverter_kw";

    private static async Task CheckReadingsAsync(ContractSite site)
    {
        foreach (var (held, expected) in site.Unit.Case.Readings)
        {
            await site.StartAfreshAsync(held);
            var given = (await site.Device.ReadAsync(default))
                .Where(reading => IsReading(reading.Key))
                .ToDictionary(
                    each => each.Key,
                    each => (each.Value + 0.0).ToString("0.####", CultureInfo.InvariantCulture)
                );
            var differences = RawPoints.Differences(expected, given, []);
            Assert.True(differences == "", differences);
            site.AssertHolds(held, "after reading", []);
        }
    }

    private static async Task CheckIntentsAsync(ContractSite site)
    {
        foreach (var expected in site.Unit.Case.Intents)
        {
            await site.StartAfreshAsync(expected.Owners, expected.Intent.Control());

            await site.SteerAsync(expected.Intent.Order());
            site.AssertHolds(expected.Steered, $"under {expected.Intent}", []);
            Assert.Empty(await site.Device.Parts[0].NotShownAsync(default));

            await site.ReleaseAsync();
            site.AssertReleased(expected.Owners, $"released from {expected.Intent}");
        }
    }
}
