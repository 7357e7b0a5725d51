using System.Collections.Concurrent;
using Hems.Controller.Tests.Contract.StandIns;
using Hems.Drivers;
using Hems.Model.Control;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using Hems.Testing;
using Hems.Testing.Peers;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Tests.Contract;

public sealed class DeviceFaultTests(ContractBroker broker) : IClassFixture<ContractBroker>
{
    [FactWith(Needs.Mosquitto)]
    public Task A_failing_device_gives_an_alarm_harms_no_other_and_recovers() =>
        DeviceCase.EachAsync(known => known.Bus != "gpio", CheckAsync, atOnce: 30);

    [FactWith(Needs.Mosquitto)]
    public async Task A_broker_that_refuses_the_account_is_named_without_the_password()
    {
        using var folder = new TempFolder();
        using var strict = new Mosquitto(Loopback.FreePort());
        strict.Serve("-c", folder.Write("mosquitto.conf", $"listener {strict.Port} 127.0.0.1\nallow_anonymous false\n"));
        using var site = new ContractSite(new MqttStandIn(DeviceCase.Of("heishamon"), strict.Port));
        site.Start();

        var error = await Assert.ThrowsAsync<DeviceException>(() => site.Device.ReadAsync(default));

        Assert.Contains("Check username and password", error.Message);
        Assert.DoesNotContain(StandIn.Secret, error.ToString());
    }

    private async Task CheckAsync(DeviceCase known)
    {
        using var meter = new ModbusStandIn(DeviceCase.Of("eastron-sdm72"));
        using var site = await broker.SiteAsync(known);
        var steered = known.Intents.FirstOrDefault();
        site.Neighbour = $"name: meter, profile: eastron-sdm72, {meter.Address}";
        site.Timeout = TimeSpan.FromMilliseconds(500);
        await site.StartAfreshAsync(steered?.Owners ?? known.Owners, steered?.Intent.Control() ?? default);
        var log = new Lines();
        var shared = new SiteState(site.Clock, log);
        using var loop = new DeviceLoop(ContractSite.Name, site.Device, shared, site.Clock, log);
        using var beside = new DeviceLoop("meter", site.Devices[1].Device, shared, site.Clock, log);
        await Task.WhenAll(loop.StartAsync(default), beside.StartAsync(default));
        var command = steered?.Intent.Order() ?? Command.HandsOff;
        var watts = 0;

        string Alarms() => string.Join("; ", shared.Alarms.All.Select(alarm => $"{alarm.Part}: {alarm.Detail}"));
        bool HasAlarm() => shared.Alarms.All.Any(alarm => alarm is { Kind: AlarmKind.Device, Part: ContractSite.Name });
        bool Works() =>
            shared.Alarms.All.Count == 0
            && known.Readings.First().Readings.Keys.All(reading => loop.Reading(reading) is not null)
            && RawPoints.Differences(steered?.Steered ?? known.Owners, site.Unit.Values, []) == "";
        async Task<bool> CycleAsync(Func<bool> holds)
        {
            // A device that pauses between writes gets one in each cycle, which must come faster than its repeats.
            site.Pass(seconds: site.WritePauseSeconds > 0 ? site.WritePauseSeconds : 25);
            await site.Unit.CatchUpAsync();
            await meter.HoldAsync(meter.Case.Raw($"i52:fhi={++watts}"));
            loop.Submit(command);
            beside.Submit(command);
            await ContractSite.UntilAsync(() => Task.FromResult(beside.Due.IsServed), () => "The meter is held up");
            Assert.Equal(watts / 1000.0, beside.Reading("grid_kw") ?? 0, 6);
            await ContractSite.UntilAsync(
                () => Task.FromResult(loop.Due.IsServed || loop.ExecuteTask!.IsCompleted),
                () => "Its loop hangs"
            );
            Assert.False(loop.ExecuteTask!.IsCompleted, $"{loop.ExecuteTask.Exception}");
            return holds();
        }

        await ContractSite.UntilAsync(() => CycleAsync(Works), () => $"It does not start: {Alarms()}");
        foreach (var fault in site.Unit.Faults)
        {
            await site.Unit.FailAsync(fault);
            await ContractSite.UntilAsync(() => CycleAsync(HasAlarm), () => $"No alarm when {fault}");
            await site.Unit.FailAsync(Fault.None);
            await ContractSite.UntilAsync(() => CycleAsync(Works), () => $"No recovery from {fault}: {Alarms()}");
        }

        await Task.WhenAll(loop.StopAsync(default), beside.StopAsync(default));

        // Every alarm is also in the log.
        var secret = (site.Unit as EntityStandIn)?.Token ?? StandIn.Secret;
        Assert.Contains(log.All, line => line.Contains(ContractSite.Name));
        Assert.DoesNotContain(log.All, line => line.Contains(secret));
    }

    private sealed class Lines : ILogger
    {
        public ConcurrentQueue<string> All { get; } = [];

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => All.Enqueue($"{formatter(state, exception)} {exception}");
    }
}
