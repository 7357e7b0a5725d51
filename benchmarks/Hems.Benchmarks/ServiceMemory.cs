using Hems.Model.Series;
using Hems.Storage;
using Hems.Storage.History;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Benchmarks;

/// <summary>
/// The resident memory of <c>hems run</c> with three devices and a year of history, made to plan twice a second while a
/// client asks what an open page asks.
/// </summary>
internal static class ServiceMemory
{
    public static bool Run(int seconds)
    {
        using var served = new ServedHome();
        var home = served.Home;
        FillHistory(home.StateFolder);
        served.Start();
        home.AwaitState("mode", "mpc");
        for (var i = 1; i <= 2 * seconds; i++)
        {
            home.Broker.Publish($"{LiveHome.Prefix}zone/house/setpoint/set", $"{20 + (i % 3)}");
            Thread.Sleep(500);
            served.RefreshPage(showsPlan: true);
            if (i % 60 == 1)
            {
                served.OpenPage();
                served.Get(["/api/history?period=year", "/metrics"]);
            }

            if (i % Math.Max(1, seconds / 2) == 0)
            {
                Console.WriteLine($"after {served.Plans} plans: {ServedHome.Megabytes(home.Service, "VmRSS"):0.0} MB");
            }
        }

        Console.WriteLine($"hems at its peak: {ServedHome.Megabytes(home.Service, "VmHWM"):0.0} MB");
        Console.WriteLine($"one pymodbus server, for scale: {ServedHome.Megabytes(home.Pump.Server, "VmHWM"):0} MB");
        return home.Service.Terminate() == 0;
    }

    private static void FillHistory(string folder)
    {
        var now = SystemClock.Instance.GetCurrentInstant().Floor(HistoryMeter.Quarter);
        using var database = new Database(folder, now);
        database.Atomically(_ =>
        {
            for (var i = 1; i <= 365 * 96; i++)
            {
                database.Add(new HistoryRow(now - (HistoryMeter.Quarter * i)).Add(15, _ => 0.6));
            }
        });
    }
}
