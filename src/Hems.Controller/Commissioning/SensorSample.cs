using Hems.Configuration;
using Hems.Drivers;
using Hems.Drivers.Sensors;
using Hems.Mqtt;
using Hems.Runtime.Devices;
using Hems.Runtime.State;

namespace Hems.Controller.Commissioning;

/// <summary>One reading of every sensor.</summary>
/// <param name="BrokerTrouble">Why the broker cannot be reached.</param>
internal sealed record SensorSample(SensorValues Values, string? BrokerTrouble)
{
    /// <param name="fromDevice">What a device has just given, by its name and that of the reading.</param>
    /// <param name="listens">False leaves out the sensors on MQTT.</param>
    public static async Task<SensorSample> TakeAsync(
        SiteFile file,
        Func<string, string, double?> fromDevice,
        bool listens,
        CancellationToken cancellation
    )
    {
        var live = file.Live;
        var values = new SensorValues(live.Sensors, ServiceClock.Real)
        {
            IsSpotCheck = true,
            Devices = new DeviceParts(file.Site, fromDevice),
        };
        ReadWired(live, values);
        await AskServersAsync(live, values, cancellation);
        return new(values, listens ? await ListenAsync(live.Mqtt, values, cancellation) : null);
    }

    /// <summary>Only the running service knows its own password at the embedded broker.</summary>
    public static LiveSettings AsResident(LiveSettings live) =>
        live.Mqtt is { Host: null, ResidentPassword: { } password }
            ? live with
            {
                Mqtt = live.Mqtt.As(BrokerAccess.Resident, password),
            }
            : live;

    private static void ReadWired(LiveSettings live, SensorValues values)
    {
        foreach (var sensor in live.Sensors.OfType<WiredSensor>())
        {
            try
            {
                values.Take(sensor, sensor.Convert(sensor.Open().ReadC()));
            }
            catch (DeviceException error)
            {
                values.Fail(sensor, error.Message);
            }
        }
    }

    private static async Task AskServersAsync(LiveSettings live, SensorValues values, CancellationToken cancellation)
    {
        var loops = SensorLoop.Of(live, values, ServiceClock.Real, readingCame: null);
        try
        {
            await Task.WhenAll(loops.Select(loop => loop.ReadAsync(cancellation)));
        }
        finally
        {
            loops.ForEach(loop => loop.Dispose());
            live.HomeAssistant?.Close();
        }
    }

    /// <returns>Why the broker cannot be reached.</returns>
    private static async Task<string?> ListenAsync(
        MqttSettings mqtt,
        SensorValues values,
        CancellationToken cancellation
    )
    {
        try
        {
            await SensorProbe.ListenAsync(mqtt, values, cancellation);
            return null;
        }
        catch (IOException error)
        {
            return error.Message;
        }
    }
}
