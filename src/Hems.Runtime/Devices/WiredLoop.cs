using Hems.Drivers;
using Hems.Drivers.Sensors;
using Hems.Runtime.State;
using Microsoft.Extensions.Hosting;

namespace Hems.Runtime.Devices;

/// <summary>Reads one wired thermometer, seldom enough that it does not warm itself.</summary>
internal sealed class WiredLoop(WiredSensor sensor, SensorValues values, SiteState shared, ServiceClock clock)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(15);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var thermometer = sensor.Open();
        using var timer = new PeriodicTimer(Period, clock.Provider);
        do
        {
            try
            {
                // On a thread of its own, since the kernel makes the reader wait.
                var reading = Task.Factory.StartNew(
                    thermometer.ReadC,
                    stoppingToken,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                );
                if (values.Take(sensor, sensor.Convert(await reading.WaitAsync(stoppingToken))))
                {
                    shared.FastLoopWake.Wake();
                }
            }
            catch (DeviceException error)
            {
                values.Fail(sensor, error.Message);
            }
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
