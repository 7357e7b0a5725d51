using System.Text;
using Hems.Configuration;
using Hems.Drivers.Sensors;
using Hems.Forecast;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc;
using Hems.Runtime;
using Hems.Runtime.Devices;
using Hems.Runtime.Messages;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Hems.Simulation;
using Hems.Simulation.Controllers;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class OneLoopTests
{
    private const int Minutes = 24 * 60;

    private static readonly Duration Cycle = Duration.FromMinutes(1);

    private static readonly Dictionary<int, (string Path, string Payload)> Wished = new()
    {
        [200] = ("zone/house/setpoint", "23"),
        [617] = ("hot-water/boost", "on"),
        [1101] = ("objective", "self-sufficiency"),
    };

    private static readonly Dictionary<int, GridSignal> Signalled = new()
    {
        [300] = new("block", SignalKind.Block, Day.At(6), Day.At(7.1)),
        [901] = new("limit", SignalKind.ImportLimit, Day.At(15), Day.At(17)) { LimitKw = 1.5 },
    };

    /// <summary>The day is recorded from the detailed plant. The service reads it through its sensors' topics.</summary>
    [Fact]
    public async Task The_service_and_the_simulator_give_the_same_commands_for_the_same_day()
    {
        var site = SiteFile
            .Load(Cli.FamilyHouse, ["battery={capacity_kwh: 8, grid_charging: true}", "control.learning=false"])
            .Site;
        var weather = new Weather(Day.Series(hour => 1 + (5 * Day.Light(hour)), 6))
        {
            GhiWM2 = Day.Series(hour => 500 * Day.Light(hour), 6),
        };
        var prices = new SpotPrices(Day.Series(hour => 110 + (90 * Math.Sin(hour / 2)), 6));
        var recorded = Simulate(site, new Recording(weather, prices));

        var time = new FakeTimeProvider(Day.Start.ToDateTimeOffset());
        var clock = new ServiceClock(time, Cycle);
        var shared = new SiteState(clock, NullLogger.Instance) { Weather = weather, Prices = prices };
        var sensors = recorded[0].Values.Keys.ToDictionary(name => name, name => new MqttSensor(name, name));
        var values = new SensorValues([.. sensors.Values], clock);
        using var storing = new StoreLoop(site, new Storage.Store(null, () => clock.Now, (_, _) => { }), shared, clock);
        using var wishes = new WishIntake(site, shared, new Storage.Store(null, () => clock.Now, (_, _) => { }), clock);
        using var planning = new PlanLoop(site, shared, NullLogger.Instance);
        using var fast = new FastLoop(site, new Pilot(site), shared, clock)
        {
            Devices = [],
            Sensors = values,
            Storing = storing,
            Fetchers = [],
        };
        BackgroundService[] loops = [wishes, planning, fast];
        WakeSignal[] wakes = [shared.FastLoopWake, shared.PlanLoopWake, shared.WishLoopWake];
        void Settle() =>
            Assert.True(
                SpinWait.SpinUntil(
                    () =>
                        wakes.Sum(wake => wake.Given) is var given
                        && wakes.All(wake => wake.IsServed)
                        && wakes.Sum(wake => wake.Given) == given
                        && shared.Latest?.Readings.Time == clock.Now,
                    TimeSpan.FromMinutes(1)
                )
            );

        foreach (var (minute, (readings, command)) in recorded.Index())
        {
            foreach (var (name, value) in readings)
            {
                values.Take(sensors[name], value);
            }

            if (minute == 0)
            {
                await Task.WhenAll(loops.Select(loop => loop.StartAsync(default)));
            }
            else
            {
                time.Advance(Cycle.ToTimeSpan());
            }

            Settle();
            if (Wished.TryGetValue(minute, out var wish))
            {
                wishes.Take(wish.Path, Encoding.UTF8.GetBytes(wish.Payload));
            }

            if (Signalled.TryGetValue(minute, out var signal))
            {
                shared.ChangeSignals(known => [.. known, signal]);
                shared.Changed();
            }

            Settle();
            Assert.Equal($"{minute} {Text(command, site)}", $"{minute} {Text(shared.Latest!.Cycle.Command, site)}");
        }

        await Task.WhenAll(loops.Select(loop => loop.StopAsync(default)));
        Assert.InRange(recorded.Select(each => each.Command.Battery.Mode).Distinct().Count(), 3, 5);
        Assert.Contains(recorded, each => each.Command.HeatPump.SgReady == SgReady.Blocked);
        Assert.Contains(
            recorded,
            each => each.Command.HeatPump is { LimitKw: > 0, HeatKw: > 0 } or { HotWaterKw: > 0 }
        );
    }

    private static string Text(Command command, Site site) =>
        Encoding.UTF8.GetString(MessageJson.Of(CommandMessage.Of(command, site)));

    private static List<(Dictionary<string, double?> Values, Command Command)> Simulate(Site site, Recording recording)
    {
        var scenario = new Scenario(site, recording, new Interval(Day.Start, Day.At(24)));
        var plant = ClosedLoop.PlantOf(scenario, new Conditions(site, recording, scenario.Period));
        var forecaster = new SiteForecaster(site);
        forecaster.Update(recording.Weather);
        forecaster.Update(recording.Prices!);
        var controller = new MpcController(site, forecaster);
        var day = new List<(Dictionary<string, double?>, Command)>();
        for (var minute = 0; minute < Minutes; minute++)
        {
            var readings = plant.Read();
            var values = ReadingFields
                .Of(readings, site)
                .Where(each => each.Value is not null)
                .ToDictionary(each => each.Key, each => (double?)Convert.ToDouble(each.Value, null));
            readings = ReadingNames.Assemble(site, readings.Time, values.GetValueOrDefault);
            var command = controller.Decide(readings);
            var before = (controller.Wishes, controller.Signals);
            if (Wished.TryGetValue(minute, out var wish))
            {
                controller.Wishes = new WishLine(wish.Path, wish.Payload, "").ApplyTo(
                    controller.Wishes,
                    site,
                    readings.Time
                );
            }

            controller.Signals = Signalled.TryGetValue(minute, out var signal)
                ? [.. controller.Signals, signal]
                : controller.Signals;
            command = before == (controller.Wishes, controller.Signals) ? command : controller.Decide(readings);
            plant.Advance(command);
            day.Add((values, command));
        }

        return day;
    }
}
