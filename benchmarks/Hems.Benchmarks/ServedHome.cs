using System.Diagnostics;
using Hems.Testing.Peers;

namespace Hems.Benchmarks;

/// <summary><c>hems run</c> with a broker, three Modbus devices, two providers behind TLS, and a client of its page.</summary>
internal sealed class ServedHome : IDisposable
{
    private static readonly string[] OnRefresh = ["/api/state", "/api/wishes", "/api/alarms", "/api/plan"];

    private readonly Authority authority = new();
    private readonly int port = Loopback.FreePort();
    private readonly string[] assignments;
    private readonly HttpClient http;

    public ServedHome()
    {
        Home.Broker.Start();
        Home.ReportRoom("20.5");
        assignments = [$"web.listen=127.0.0.1:{port}", .. Home.SecureProviders(authority)];
        http = authority.Client($"http://127.0.0.1:{port}");

        // The stand-in's own first answer is slow, and is not what is measured.
        http.GetByteArrayAsync(Home.Forecasts.Url).Wait();
    }

    public LiveHome Home { get; } = new();

    public int Plans => Home.Broker.Seen($"{LiveHome.Prefix}plan").Count;

    public static double Megabytes(ChildProcess child, string field) =>
        File.ReadLines($"/proc/{child.Process.Id}/status")
            .Where(line => line.StartsWith(field, StringComparison.Ordinal))
            .Sum(line => Files.Typed.Number(line.AsSpan()[(field.Length + 1)..^2]) ?? 0)
        * 1024
        / 1e6;

    /// <returns>The time until the broker has passed on the first plan.</returns>
    public TimeSpan Start()
    {
        var watch = Stopwatch.StartNew();
        Home.Start(assignments);

        // Await alone looks only every 25 ms.
        while (Plans == 0 && watch.Elapsed.TotalSeconds < 2)
        {
            Thread.Sleep(5);
        }

        Home.Await("a plan", () => Plans > 0);
        return watch.Elapsed;
    }

    /// <summary>Loads the page, every script that it imports, and the chart library.</summary>
    public void OpenPage()
    {
        Loopback.AwaitServer(port, Home.Service);
        var files = Directory.GetFiles(Testing.Repository.File("src/Hems.Web/Page")).Select(Path.GetFileName);
        Get(["/", "/echarts.js", "/api/site", .. files.Select(name => $"/{name}")]);
    }

    /// <summary>What the page asks every two seconds, while it shows the present or the plan.</summary>
    public void RefreshPage(bool showsPlan) =>
        Task.WaitAll(OnRefresh.SkipLast(showsPlan ? 0 : 1).Select(GetAsync));

    public void Get(string[] paths) => Array.ForEach(paths, path => GetAsync(path).Wait());

    public void Dispose()
    {
        http.Dispose();
        Home.Dispose();
        authority.Dispose();
    }

    private Task<byte[]> GetAsync(string path) => http.GetByteArrayAsync(new Uri(path, UriKind.Relative));
}
