using System.Text;
using Hems.Drivers;
using Hems.Drivers.Http;
using Hems.Drivers.Sensors;
using Hems.Files;
using Hems.Runtime.State;

namespace Hems.Runtime.Devices;

/// <summary>Asks one address at the pace of its quickest sensor, and gives all of them the reply.</summary>
internal sealed class HttpSensorLoop(IReadOnlyList<HttpSensor> sensors, SensorValues values, ServiceClock clock)
    : SensorLoop(sensors.Min(sensor => sensor.Period), clock)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly HttpLink link = new(sensors[0].Address, sensors[0].Access);

    public override async Task<bool> ReadAsync(CancellationToken cancellation)
    {
        try
        {
            var path = sensors[0].Address.PathAndQuery;
            var reply = await link.SendAsync(HttpMethod.Get, path, null, Patience, cancellation);
            return Take(Encoding.UTF8.GetBytes(reply));
        }
        catch (DeviceException error)
        {
            foreach (var sensor in sensors)
            {
                values.Fail(sensor, error.Message);
            }

            return false;
        }
    }

    public override void Dispose()
    {
        link.Dispose();
        base.Dispose();
    }

    private bool Take(byte[] reply)
    {
        var news = false;
        foreach (var sensor in sensors)
        {
            var message = SensorMessage.Of(sensor, sensor.Field, reply);
            if (message.OtherFields is { } fields)
            {
                values.Fail(sensor, $"its reply has no field {Typed.Quote(sensor.Field!)}. It has: {fields}");
            }
            else
            {
                news |= values.Take(sensor, message);
            }
        }

        return news;
    }
}
