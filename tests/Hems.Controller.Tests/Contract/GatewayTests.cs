using Hems.Controller.Tests.Contract.StandIns;
using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using Hems.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hems.Controller.Tests.Contract;

/// <summary>A gateway shows a value only at its next poll of the unit.</summary>
public sealed class GatewayTests(ContractBroker broker) : IClassFixture<ContractBroker>
{
    private const string Shift = "main/Z1_Heat_Request_Temp";
    private const string Tank = "main/DHW_Target_Temp";

    [FactWith(Needs.Mosquitto)]
    public async Task A_late_value_causes_no_alarm_and_no_second_write()
    {
        using var site = await LaggingAsync();
        var shared = new SiteState(site.Clock, NullLogger.Instance);
        using var loop = new DeviceLoop(ContractSite.Name, site.Device, shared, site.Clock, NullLogger.Instance);
        await loop.StartAsync(default);
        for (var cycle = 0; cycle < 20; cycle++)
        {
            loop.Submit(Intent.CurveOffset.Order());
            await ContractSite.UntilAsync(() => Task.FromResult(loop.Due.IsServed), () => "The loop hangs");
            Assert.Empty(shared.Alarms.All);
            await (cycle == 4 ? ShowAsync(site) : Task.CompletedTask);
            site.Pass(seconds: 2);
        }

        Assert.Equal("3", Assert.Single(site.Unit.Writes).Values[Shift]);
        ((MqttStandIn)site.Unit).Lags = false;
        await loop.StopAsync(default);
        site.AssertHolds("");
    }

    [FactWith(Needs.Mosquitto)]
    public async Task A_value_that_is_never_shown_is_an_alarm_in_the_end()
    {
        using var site = await LaggingAsync();
        Assert.True(await site.TryAsync(Intent.CurveOffset.Order()) is { IsPending: true });

        site.Pass(seconds: 20);

        Assert.True(await site.TryAsync(Intent.CurveOffset.Order()) is { IsPending: false });
        Assert.Single(site.Unit.Writes);
    }

    [TheoryWith(Needs.Mosquitto)]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_release_that_overtakes_a_value_leaves_nothing_behind(bool afterKill)
    {
        using var site = await LaggingAsync();
        await site.TryAsync(Intent.CurveOffset.Order());
        if (afterKill)
        {
            site.Start(HeatPumpControl.Offset);
        }

        await site.ReleaseAsync();

        Assert.Equal(["3", "-1"], site.Unit.Writes.Select(write => write.Values[Shift]));
    }

    [FactWith(Needs.Mosquitto)]
    public async Task A_value_that_was_shown_all_along_confirms_a_release_only_after_the_lag()
    {
        using var site = await LaggingAsync();
        await site.TryAsync(Intent.CurveOffset.Order());

        Assert.True(await site.TryAsync(Command.HandsOff) is { IsPending: true });
        site.Pass(seconds: 14);
        Assert.True(await site.TryAsync(Command.HandsOff) is { IsPending: true });
        site.Pass(seconds: 1);
        Assert.Null(await site.TryAsync(Command.HandsOff));

        Assert.Equal(["3", "-1"], site.Unit.Writes.Select(write => write.Values[Shift]));
    }

    [FactWith(Needs.Mosquitto)]
    public async Task A_release_is_confirmed_at_once_when_both_values_have_shown()
    {
        using var site = await LaggingAsync();
        await site.TryAsync(Intent.CurveOffset.Order());
        await site.TryAsync(Command.HandsOff);

        await ShowAsync(site);
        Assert.True(await site.TryAsync(Command.HandsOff) is { IsPending: true });
        await ShowAsync(site);

        Assert.Null(await site.TryAsync(Command.HandsOff));
        Assert.Equal(2, site.Unit.Writes.Count);
    }

    [TheoryWith(Needs.Mosquitto)]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_release_that_overtakes_a_value_and_is_lost_is_sent_again(bool afterRestart)
    {
        using var site = await LaggingAsync();
        await site.TryAsync(Intent.CurveOffset.Order());
        await site.TryAsync(Command.HandsOff);

        ((MqttStandIn)site.Unit).Lags = false;
        await HoldAsync(site, $"{Shift}=3");
        if (afterRestart)
        {
            site.Start(HeatPumpControl.Offset);
        }

        await site.ReleaseAsync();

        site.AssertHolds("");
    }

    [FactWith(Needs.Mosquitto)]
    public async Task A_value_that_follows_an_unconfirmed_release_is_overtaken_too()
    {
        using var site = await LaggingAsync();
        for (var round = 0; round < 2; round++)
        {
            await site.TryAsync(Intent.CurveOffset.Order());
            Assert.True(await site.TryAsync(Command.HandsOff) is { IsPending: true });
            site.Pass(seconds: 20);
        }

        Assert.Equal(["3", "-1", "3", "-1"], site.Unit.Writes.Select(write => write.Values[Shift]));
    }

    [TheoryWith(Needs.Mosquitto)]
    [InlineData(1, "it needs heating_mode to be 0, and it is 1")]
    [InlineData(0, "it shows 35, which is out of its range")]
    public async Task A_shift_is_put_back_when_the_unit_returns_to_its_curve(int shownMode, string reason)
    {
        using var site = await broker.SiteAsync(DeviceCase.Of("heishamon"));
        site.Start(HeatPumpControl.Offset);
        await site.ApplyAsync(Intent.CurveOffset.Order());
        await HoldAsync(site, $"main/Heating_Mode={shownMode} {Shift}=35");

        Assert.NotNull(await site.TryAsync(Intent.CurveOffset.Order()));
        Assert.Matches(
            $"shift_k.*may be left.*{reason}.*puts back -1",
            (await site.TryAsync(Command.HandsOff))?.Message
        );
        Assert.Single(site.Unit.Writes);

        await HoldAsync(site, $"main/Heating_Mode=0 {Shift}=3");
        site.Start(HeatPumpControl.Offset);
        await site.ReleaseAsync();
        site.AssertHolds("");
    }

    [FactWith(Needs.Mosquitto)]
    public async Task An_overtaken_value_is_not_taken_for_the_owners_when_it_shows()
    {
        using var site = await LaggingAsync();
        await site.TryAsync(Intent.TankSetpoint.Order());
        await site.TryAsync(Command.HandsOff);
        site.Pass(seconds: 4);
        await ShowAsync(site);

        await site.TryAsync(Intent.TankSetpoint.Order(more: 1));
        await ShowAsync(site);
        ((MqttStandIn)site.Unit).Lags = false;
        site.Pass(seconds: 20);
        await site.TryAsync(Intent.TankSetpoint.Order(more: 1));
        await site.ReleaseAsync();

        site.AssertHolds("");
    }

    [FactWith(Needs.Mosquitto)]
    public async Task Nor_is_one_that_shows_after_the_command_has_gone_back()
    {
        using var site = await LaggingAsync();
        var gateway = (MqttStandIn)site.Unit;
        gateway.Lags = false;
        await site.ApplyAsync(Intent.TankSetpoint.Order());
        gateway.Lags = true;
        await site.TryAsync(Intent.TankSetpoint.Order(more: 1));
        await site.TryAsync(Intent.TankSetpoint.Order());

        await ShowAsync(site);
        gateway.Lags = false;
        site.Pass(seconds: 20);
        await site.ApplyAsync(Intent.TankSetpoint.Order());
        site.AssertHolds($"{Tank}=55");
        await site.ReleaseAsync();

        site.AssertHolds("");
    }

    [FactWith(Needs.Mosquitto)]
    public async Task After_connecting_it_waits_for_a_gateway_that_retains_only_its_status()
    {
        using var site = await broker.SiteAsync(DeviceCase.Of("ems-esp-mqtt"));
        await ((MqttStandIn)site.Unit).ForgetAsync();
        site.Start();

        var reading = site.Device.ReadAsync(default);
        await Task.WhenAny(reading, Task.Delay(TimeSpan.FromSeconds(2)));
        await site.Unit.HoldAsync(site.Unit.Case.Owners);

        Assert.Contains("outdoor_c", (await reading).Keys);
    }

    [FactWith(Needs.Mosquitto)]
    public async Task A_setting_that_must_be_asked_for_is_put_back_to_the_owners_latest_value()
    {
        using var site = await broker.SiteAsync(DeviceCase.Of("vaillant-ebusd"));
        site.Start(HeatPumpControl.Offset);
        await site.Device.Parts[0].ProbeSettingsAsync(default);
        await site.Unit.HoldAsync(site.Unit.Values.With(site.Unit.Case.Raw("ctlv2/HwcTempDesired=50")));
        site.Pass(seconds: 120);

        await site.ApplyAsync(Intent.TankSetpoint.Order());
        await site.ReleaseAsync();

        site.AssertHolds("ctlv2/HwcTempDesired=50");
    }

    private static Task ShowAsync(ContractSite site) => HearAsync(site, ((MqttStandIn)site.Unit).ShowNextAsync);

    private static Task HoldAsync(ContractSite site, string changes) =>
        HearAsync(site, () => site.Unit.HoldAsync(site.Unit.Values.With(site.Unit.Case.Raw(changes))));

    /// <summary>Returns once Hems has heard it, which it tells by a reading that is sent after it.</summary>
    private static async Task HearAsync(ContractSite site, Func<Task> publish)
    {
        var gateway = (MqttStandIn)site.Unit;
        var mark = (await site.Device.ReadAsync(default))["outdoor_c"] + 1;
        await publish();
        await gateway.PublishAsync("main/Outside_Temp", $"{mark}");
        await ContractSite.UntilAsync(
            async () => (await site.Device.ReadAsync(default))["outdoor_c"] == mark,
            () => "The gateway is not heard"
        );
    }

    private async Task<ContractSite> LaggingAsync()
    {
        var site = await broker.SiteAsync(DeviceCase.Of("heishamon"));
        site.Start(HeatPumpControl.Offset);
        ((MqttStandIn)site.Unit).Lags = true;
        return site;
    }
}
