using System.Diagnostics;
using Hems.Testing.Peers;

namespace Hems.Benchmarks;

/// <summary>How soon <c>hems run</c> plans, and what it takes while nobody asks anything of it.</summary>
internal static class ServiceIdle
{
    public static bool Run(int seconds)
    {
        using var home = new LiveHome();
        home.Broker.Start();
        home.ReportRoom("20.5");
        _ = (home.Pump.Address, home.Inverter.Address, home.Relays.Address);
        var watch = Stopwatch.StartNew();
        home.Start($"web.listen=127.0.0.1:{Loopback.FreePort()}");
        home.Await("a plan", () => home.Broker.Seen($"{LiveHome.Prefix}plan").Count > 0);
        Console.WriteLine($"the first plan after {watch.Elapsed.TotalSeconds:0.00} s");
        Thread.Sleep(TimeSpan.FromSeconds(seconds / 4.0));
        (string Name, ChildProcess Child)[] programs =
        [
            ("hems", home.Service),
            ("one pymodbus server, for scale", home.Pump.Server),
        ];
        var before = Array.ConvertAll(programs, program => Used(program.Child));
        Thread.Sleep(TimeSpan.FromSeconds(seconds));
        foreach (var (i, (name, child)) in programs.Index())
        {
            Console.WriteLine(
                $"{name}: {ServiceMemory.Megabytes(child, "VmRSS"):0} MB, "
                    + $"{(Used(child) - before[i]).TotalSeconds / seconds:0.00%} of a core"
            );
        }

        return home.Service.Terminate() == 0;
    }

    private static TimeSpan Used(ChildProcess child)
    {
        child.Process.Refresh();
        return child.Process.TotalProcessorTime;
    }
}
