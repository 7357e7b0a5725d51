using Hems.Drivers.Profiles;
using Hems.Model;
using NodaTime;

namespace Hems.Controller.Tests.Ocpp;

public sealed class OcppChargerTests(OcppPeer peer) : IClassFixture<OcppPeer>
{
    [TheoryWith(Needs.OcppRpc)]
    [InlineData("", "Absolute", "A")]
    [InlineData("'vendor': 'Wall Box Chargers', 'firmware': '6.4', 'refuses': 'Absolute'", "Relative", "A")]
    [InlineData("'refuses': 'Absolute'", "Relative", "A")]
    [InlineData("'vendor': 'Huawei'", "Absolute", "W")]
    [InlineData("'keys': {'chargingscheduleallowedchargingrateunit': 'W'}", "Absolute", "W")]
    public async Task A_pause_holds_while_Hems_lives_and_ends_at_the_safe_current(
        string charger,
        string kind,
        string unit
    )
    {
        using var bench = new OcppBench(peer);
        await bench.PlugInAsync(charger);
        Assert.Equal(10.8, (await bench.SteerAsync(7.5, cycles: 3)).Amps, 6);

        var paused = await bench.SteerAsync(0, cycles: 8, secondsEach: 50);

        Assert.Equal((0, null), (paused.Watts, bench.Trouble));
        Assert.All(paused.Profiles, profile => Assert.Matches($"\"{kind}\".*\"{unit}\"", profile.GetRawText()));
        Assert.Single(paused.Transactions);
        await bench.AskAsync("drop");
        bench.Kill();
        Assert.Equal(3 * 8 * 230, (await bench.TickAsync(seconds: 180)).Watts, 6);
    }

    [TheoryWith(Needs.OcppRpc)]
    [InlineData("'vendor': 'ABB'")]
    [InlineData("'vendor': 'Wall Box Chargers', 'firmware': '5.17'")]
    [InlineData("'keys': {'ChargeProfileMaxStackLevel': '0'}")]
    [InlineData("'keys': {'MaxChargingProfilesInstalled': '1'}")]
    [InlineData("'refuses': 'levels'")]
    public async Task A_charger_with_one_level_is_paused_only_where_that_may_stay(string charger)
    {
        using var bench = new OcppBench(peer);
        await bench.PlugInAsync(charger);
        Assert.Equal(6, (await bench.SteerAsync(0)).Amps);
        Assert.Contains("may_stay: [car]", bench.Trouble);

        await bench.AskAsync("drop");
        await bench.StartAsync("devices.0.may_stay=[car]");
        await bench.AskAsync("reboot");
        var paused = await bench.SteerAsync(0);

        Assert.Equal((0, 1, null), (paused.Amps, paused.Profiles.Length, bench.Trouble));
        Assert.Equal(8, (await bench.SteerAsync(null)).Amps);
    }

    [FactWith(Needs.OcppRpc)]
    public async Task Every_tenth_of_an_ampere_passes_the_schema_and_none_is_rounded_up()
    {
        using var bench = new OcppBench(peer);
        await bench.PlugInAsync();
        for (var tenths = 60; tenths < 159; tenths++)
        {
            await bench.ExchangeAsync((tenths + 0.9) / 10 * 0.69);
        }

        var limits = (await bench.TickAsync()).CallsOf("SetChargingProfile").Skip(1).Select(call => call.GetRawText());
        Assert.Equal(
            Enumerable.Range(60, 99).Select(tenths => $"{tenths / 10m}"),
            limits.Select(text => text.Split("\"limit\":")[1].Split('}')[0])
        );
    }

    [TheoryWith(Needs.OcppRpc)]
    [InlineData("ConnectorSwitch3to1PhaseSupported")]
    [InlineData("ACPhaseSwitchingSupported")]
    public async Task Phases_change_in_a_pause_and_stay_through_a_release_and_a_restart(string key)
    {
        using var bench = new OcppBench(peer, car: "min_kw: 1.4");
        await bench.PlugInAsync($"'keys': {{'{key}': 'True'}}");
        Assert.Equal(11_040, (await bench.SteerAsync(11, cycles: 3)).Watts);

        Assert.Equal(0, (await bench.SteerAsync(2.3)).Watts);
        Assert.Equal(2300, (await bench.SteerAsync(2.3, cycles: 3)).Watts);

        await bench.AskAsync("drop");
        await bench.StartAsync();
        await bench.AskAsync("connect");
        Assert.Equal(6 * 230, (await bench.SteerAsync(null, cycles: 4)).Watts);
    }

    [FactWith(Needs.OcppRpc)]
    public async Task A_charger_that_cannot_switch_gets_no_power_that_is_meant_for_one_phase()
    {
        using var bench = new OcppBench(peer, car: "min_kw: 1.4");
        await bench.PlugInAsync();

        Assert.Equal(0, (await bench.SteerAsync(2.3)).Amps);
        Assert.Contains("Set min_kw of car to 4.2", bench.Trouble);
    }

    [TheoryWith(Needs.OcppRpc)]
    [InlineData("", "Power.Active.Import,Energy.Active.Import.Register,Current.Import,Voltage", "10", 8)]
    [InlineData("'vendor': 'Easee'", "Power.Active.Import,Energy.Active.Import.Register,Current.Import", "30", 7)]
    [InlineData(
        "'vendor': 'Mennekes', 'model': 'ACU', 'readonly': 'MeterValuesSampledData'",
        "Energy.Active.Import.Register",
        "60",
        2
    )]
    [InlineData("'keys': {'MeterValuesSampledDataMaxLength': '1'}", "Power.Active.Import", "10", 4)]
    [InlineData("'keys': {'evb_SupportedMeasurands': 'Voltage, Current.Import'}", "Current.Import,Voltage", "10", 3)]
    public async Task The_meter_is_set_up_with_what_the_charger_takes(
        string charger,
        string list,
        string seconds,
        int changes
    )
    {
        using var bench = new OcppBench(peer);
        await bench.PlugInAsync(charger);

        var view = await bench.SteerAsync(11, cycles: 2);

        Assert.Equal((list, seconds), (view.Keys["MeterValuesSampledData"], view.Keys["MeterValueSampleInterval"]));
        Assert.Equal(changes, view.CallsOf("ChangeConfiguration").Count);
    }

    [TheoryWith(Needs.OcppRpc)]
    [InlineData("'vendor': 'Autel'", "", 1, "hems")]
    [InlineData("", "", 1, null)]
    [InlineData("'keys': {'PlugAndChargeIdentifier': 'ACE01'}", "", 2, "ACE01")]
    [InlineData("'vendor': 'Easee'", "remote_start: false", 3, null)]
    public async Task A_waiting_car_gets_its_session_started(string charger, string keys, int cycles, string? tag)
    {
        using var bench = new OcppBench(peer, keys: keys);
        await bench.PlugInAsync(charger);

        var starts = (await bench.SteerAsync(11, cycles)).CallsOf("RemoteStartTransaction");

        Assert.Equal(tag, starts.Select(call => $"{call.GetProperty("idTag")}").SingleOrDefault());
    }

    [TheoryWith(Needs.OcppRpc)]
    [InlineData("EN+", 0)]
    [InlineData("Example", 1)]
    public async Task A_silent_charger_is_asked_what_it_is_before_it_is_set_up(string vendor, int availabilities)
    {
        using var bench = new OcppBench(peer);
        await bench.StartAsync();
        await bench.CreateAsync($"'vendor': '{vendor}'");
        await bench.AskAsync("connect");
        await bench.CallAsync("Heartbeat", "");
        Assert.Empty((await bench.SteerAsync(11, cycles: 2, secondsEach: 4)).Calls);

        var view = await bench.SteerAsync(11, cycles: 2, secondsEach: 1);

        Assert.Equal("BootNotification", $"{view.Calls[0].GetProperty("requestedMessage")}");
        Assert.Equal((2, availabilities), (view.Profiles.Length, view.CallsOf("ChangeAvailability").Count));
    }

    [FactWith(Needs.OcppRpc)]
    public async Task In_observe_mode_a_charger_is_only_asked()
    {
        using var bench = new OcppBench(peer);
        await bench.StartAsync("control.mode=observe");
        await bench.CreateAsync();
        await bench.AskAsync("connect");
        await bench.AskAsync("boot");

        var view = await bench.SteerAsync(null, cycles: 2);

        Assert.Equal(["GetConfiguration"], view.Calls.Select(call => $"{call.GetProperty("action")}"));
        Assert.Equal(0, bench.Readings[ChargerProfiles.Connected]);
    }

    [FactWith(Needs.OcppRpc)]
    public async Task Readings_come_in_any_form_and_replayed_messages_change_nothing()
    {
        using var bench = new OcppBench(peer);
        await bench.PlugInAsync();
        string Stamp(int agoSeconds) =>
            $"'timestamp': '{Spelling.Time(bench.Clock.Now - Duration.FromSeconds(agoSeconds))}'";
        async Task<double?> ReadAsync(string name = ChargerProfiles.Power)
        {
            await bench.ExchangeAsync(null);
            return bench.Readings.TryGetValue(name, out var value) ? Math.Round(value, 6) : null;
        }

        Task StatusAsync(string status, int agoSeconds = 0, int connector = 1) =>
            bench.CallAsync(
                "StatusNotification",
                $"'connectorId': {connector}, 'errorCode': 'NoError', 'status': '{status}', {Stamp(agoSeconds)}"
            );
        async Task<double?> MeterAsync(string values, int agoSeconds = 0)
        {
            await bench.CallAsync(
                "MeterValues",
                $"'connectorId': 1, 'meterValue': [{{{Stamp(agoSeconds)}, 'sampledValue': [{values}]}}]"
            );
            return await ReadAsync();
        }

        const string Power = "'measurand': 'Power.Active.Import'";
        await StatusAsync("Charging");
        await MeterAsync("{'value': '1000'}");
        bench.Time.Advance(TimeSpan.FromSeconds(36));
        Assert.Equal(5, await MeterAsync("{'value': '1.05', 'unit': 'kWh'}"));
        Assert.Equal(
            7.2,
            await MeterAsync($"{{{Power}, 'value': ' 7.2 ', 'unit': 'kW'}}, {{'measurand': 'SoC', 'value': '41'}}")
        );
        Assert.Equal(0.41, await ReadAsync(ChargerProfiles.Soc));
        Assert.Equal(2.3, await MeterAsync("{'measurand': 'Current.Import', 'value': '10', 'phase': 'L1'}"));
        Assert.Equal(
            3,
            await MeterAsync(
                $"{{{Power}, 'value': '1000', 'phase': 'L1-N'}}, {{{Power}, 'value': '2000', 'phase': 'L2'}}"
            )
        );

        await StatusAsync("Available", agoSeconds: 600);
        await StatusAsync("Available", connector: 0);
        Assert.Equal(3, await MeterAsync($"{{{Power}, 'value': '9000'}}", agoSeconds: 60));
        Assert.Equal(1, await ReadAsync(ChargerProfiles.Connected));

        await StatusAsync("SuspendedEV");
        Assert.Equal(0, await ReadAsync());
        await StatusAsync("Available");
        Assert.Equal((0, null), (await ReadAsync(ChargerProfiles.Connected), await ReadAsync(ChargerProfiles.Soc)));
    }

    [FactWith(Needs.OcppRpc)]
    public async Task Meter_values_that_stop_are_asked_for()
    {
        using var bench = new OcppBench(peer);
        await bench.PlugInAsync();
        var before = await bench.SteerAsync(11, cycles: 3);

        bench.Time.Advance(TimeSpan.FromSeconds(40));
        var after = await bench.SteerAsync(11);

        var request = after.CallsOf("TriggerMessage").Skip(before.CallsOf("TriggerMessage").Count).Single();
        Assert.Equal("MeterValues", $"{request.GetProperty("requestedMessage")}");
    }
}
