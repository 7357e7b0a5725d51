using System.Text;
using Hems.Controller.Tests.Rig;
using Hems.Drivers.Sensors;
using Hems.Mqtt;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using MQTTnet;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>A sensor's value may be three hours old, however often the service has started since.</summary>
public sealed class SensorAgeTests : IDisposable
{
    private const string Topic = "living";
    private const string Room = "house.room_c";

    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider time = new(Day.Start.ToDateTimeOffset());
    private readonly WrongClock wall;
    private readonly ServiceClock clock;
    private Store? store;
    private RetainedMessages? retained;

    public SensorAgeTests()
    {
        wall = new WrongClock(time);
        clock = new ServiceClock(wall, Duration.FromSeconds(2));
    }

    public void Dispose()
    {
        store?.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(Room)]
    [InlineData("renamed.room_c")]
    public void A_retained_value_keeps_its_age(string reading)
    {
        Send(Start(), "21.4", retained: false);
        time.Advance(TimeSpan.FromHours(2));
        var sensors = Start(reading);
        Send(sensors, "21.4", retained: true);
        Assert.Equal(21.4, sensors.Reading(reading));

        time.Advance(TimeSpan.FromHours(1.1));
        Assert.Null(sensors.Reading(reading));

        sensors = Start(reading);
        Send(sensors, "21.4", retained: true);
        var alarms = new Alarms(clock, NullLogger.Instance);
        sensors.Report(alarms);
        Assert.Null(sensors.Reading(reading));
        Assert.Contains("nothing has come for over 180", Assert.Single(alarms.All).Detail, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("21.4", false)]
    [InlineData("20", true)]
    public void A_message_that_is_new_counts(string payload, bool retained)
    {
        Send(Start(), "21.4", retained: false);
        time.Advance(TimeSpan.FromHours(4));

        var sensors = Start();
        Send(sensors, payload, retained);

        Assert.NotNull(sensors.Reading(Room));
    }

    [Fact]
    public void The_time_without_power_counts_once_the_clock_is_set()
    {
        Send(Start(), "21.4", retained: false);
        var sensors = Start();

        wall.Error = TimeSpan.FromDays(1);

        Assert.Null(sensors.Reading(Room));
    }

    [Fact]
    public void What_the_embedded_broker_has_kept_does_not_replace_a_later_value()
    {
        var sensors = Start();
        retained!.Note(
            new MqttApplicationMessageBuilder().WithTopic(Topic).WithPayload("25").WithRetainFlag().Build()
        );
        Send(sensors, "21.4", retained: false);

        sensors = Start();
        Assert.Equal(Topic, Assert.Single(retained!.Earlier).Topic);
        Send(sensors, "25", retained: true);

        Assert.Equal(21.4, sensors.Reading(Room));
    }

    private static void Send(SensorValues sensors, string payload, bool retained) =>
        sensors.Take(Topic, Encoding.UTF8.GetBytes(payload), retained);

    private SensorValues Start(string reading = Room)
    {
        store?.Flush();
        store?.Dispose();
        store = new Store(folder.Path(""), () => clock.Now, (_, trouble) => Assert.Null(trouble));
        retained = new RetainedMessages("home", [Topic], store, new BrokerHandover());
        var sensors = new SensorValues([new MqttSensor(reading, Topic)], clock)
        {
            IsFromBeforeStart = retained.IsEarlier,
        };
        sensors.KeepIn(store);
        return sensors;
    }
}
