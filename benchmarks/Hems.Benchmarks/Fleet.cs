using System.Diagnostics;
using Hems.Controller.Demo;
using Hems.Model.Control;
using Hems.Testing;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Benchmarks;

/// <summary>
/// Cold homes, each a <c>hems run</c> process, at one mosquitto. All get the same limit, and their summed load is watched
/// until it is back: once with a gentle return, and once without.
/// </summary>
internal static class Fleet
{
    private const double LimitKw = 1.2;
    private const double LimitSeconds = 20;
    private const double ReturnSeconds = 60;
    private const double SampleSeconds = 2;

    public static bool Run(int count) => Measure(count, ReturnSeconds) & Measure(count, 0);

    private static bool Measure(int count, double returnSeconds)
    {
        using var broker = new Mosquitto(Loopback.FreePort()).Start();
        using var forecasts = WebServer.SteadyForecasts();
        broker.Publish(DemoClient.RoomTopic, """{"temperature": 18}""", retained: true);
        var homes = Enumerable
            .Range(0, count)
            .Select(i => new Home($"home-{i}", broker.Port, forecasts.Url, returnSeconds))
            .ToList();
        try
        {
            double Watch(double seconds)
            {
                for (var watch = Stopwatch.StartNew(); watch.Elapsed.TotalSeconds < seconds; Thread.Sleep(10))
                {
                    homes.ForEach(home => home.Follow());
                }

                return homes.Sum(home => home.Kw);
            }

            for (var i = 0; i < 60 && !homes.TrueForAll(home => home.Kw > LimitKw); i++)
            {
                Watch(SampleSeconds);
            }

            var beforeKw = Watch(10);
            var end = SystemClock.Instance.GetCurrentInstant() + Duration.FromSeconds(LimitSeconds);
            var signal = $$"""{"id": "a", "kind": "import-limit", "limit_kw": {{LimitKw}}, "end": "{{end}}"}""";
            var delays = homes.ConvertAll(home =>
            {
                var watch = Stopwatch.StartNew();
                broker.Publish($"hems/{home.Id}/grid/signal/set", signal);
                while (home.Kw > LimitKw && watch.Elapsed.TotalSeconds < LimitSeconds)
                {
                    Watch(0.01);
                }

                return watch.Elapsed.TotalSeconds;
            });
            var sums = Enumerable
                .Range(0, (int)((LimitSeconds + (2 * returnSeconds) + 10) / SampleSeconds))
                .Select(_ => Watch(SampleSeconds))
                .ToList();
            var accepted = homes.Count(home =>
                broker.Seen($"hems/{home.Id}/grid/signal/ack") is [var ack]
                && ack.Contains("\"accepted\":true", StringComparison.Ordinal)
            );
            var stepKw = sums.Zip(sums.Skip(1), (earlier, later) => later - earlier).Max();
            Console.WriteLine(
                $"return over {returnSeconds} s: {accepted} of {count} acknowledged, the slowest obeyed after {delays.Max():0.00} s; "
                    + $"{beforeKw:0.0} kW before, {sums[0]:0.0} under the limit, at most {sums.Max():0.0} after; "
                    + $"the largest rise in {SampleSeconds} s is {stepKw:0.0} kW"
            );
            var returnedKw = sums[^1] - sums[0];
            return accepted == count
                && delays.Max() < 2
                && sums[0] <= (count * LimitKw) + 0.01
                && returnedKw > 0.9 * (beforeKw - sums[0])
                && (returnSeconds == 0 || stepKw < returnedKw / 4);
        }
        finally
        {
            homes.ForEach(home => home.Dispose());
        }
    }

    /// <summary>A heat pump that takes all that its registers allow.</summary>
    private sealed class Home : IDisposable
    {
        private readonly DemoDevices devices = new(SystemClock.Instance.GetCurrentInstant);
        private readonly ChildProcess service;

        public Home(string id, int broker, Uri forecasts, double returnSeconds)
        {
            Id = id;
            Follow();
            string[] assignments =
            [
                .. DemoSite.Wiring(forecasts, devices.Pump.Port, devices.Inverter.Port, devices.Relays.Port),
                $"site.id={id}",
                $"mqtt={{host: 127.0.0.1, port: {broker}}}",
                $"grid.return_minutes={returnSeconds / 60}",
                "battery=null",
                "hot_water=null",
            ];
            service = new ChildProcess(
                Path.Combine(AppContext.BaseDirectory, "hems"),
                [
                    "run",
                    "--site",
                    Repository.File("config/family-house.yaml"),
                    .. assignments.SelectMany(set => new[] { "--set", set }),
                ]
            );
        }

        public string Id { get; }

        public double Kw { get; private set; }

        public void Follow()
        {
            Kw = devices.Command.HeatPump.ElectricKw ?? 0;
            devices.Show(
                new Readings(default)
                {
                    OutdoorC = 5,
                    TankC = 50,
                    FlowC = 32,
                    HeatKw = 3.5 * Kw,
                    HotWaterKw = 0,
                    HeatPumpKw = Kw,
                    CompressorRunning = Kw > 0,
                    Soc = 0,
                    BatteryKw = 0,
                    PvKw = 0,
                    GridKw = Kw + 0.3,
                }
            );
        }

        public void Dispose()
        {
            service.Dispose();
            devices.Dispose();
        }
    }
}
