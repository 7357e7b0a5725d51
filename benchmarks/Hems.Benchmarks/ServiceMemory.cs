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
    private static readonly string[] OnOpening =
    [
        "/",
        "/echarts.js",
        "/api/site",
        "/api/history?period=year",
        "/metrics",
    ];

    public static bool Run(int seconds)
    {
        using var home = new LiveHome();
        home.Broker.Start();
        home.ReportRoom("20.5");
        FillHistory(home.StateFolder);
        var port = Loopback.FreePort();
        home.Start($"web.listen=127.0.0.1:{port}");
        Loopback.AwaitServer(port, home.Service);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri($"http://127.0.0.1:{port}"),
        };
        home.AwaitState("mode", "mpc");
        for (var i = 1; i <= 2 * seconds; i++)
        {
            home.Broker.Publish($"{LiveHome.Prefix}zone/house/setpoint/set", $"{20 + (i % 3)}");
            Thread.Sleep(500);
            string[] paths = ["/api/state", "/api/wishes", "/api/alarms", "/api/plan", .. i % 60 == 1 ? OnOpening : []];
            Array.ForEach(paths, path => http.GetByteArrayAsync(new Uri(path, UriKind.Relative)).Wait());
            if (i % Math.Max(1, seconds / 2) == 0)
            {
                Console.WriteLine(
                    $"after {home.Broker.Seen($"{LiveHome.Prefix}plan").Count} plans: {Megabytes(home.Service, "VmRSS"):0} MB"
                );
            }
        }

        Console.WriteLine($"hems at its peak: {Megabytes(home.Service, "VmHWM"):0} MB");
        Console.WriteLine($"one pymodbus server, for scale: {Megabytes(home.Pump.Server, "VmHWM"):0} MB");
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

    public static double Megabytes(ChildProcess child, string field) =>
        File.ReadLines($"/proc/{child.Process.Id}/status")
            .Where(line => line.StartsWith(field, StringComparison.Ordinal))
            .Sum(line => Files.Typed.Number(line.AsSpan()[(field.Length + 1)..^2]) ?? 0)
        * 1024
        / 1e6;
}
