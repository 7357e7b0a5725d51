using Hems.Testing.Peers;

namespace Hems.Benchmarks;

/// <summary>How soon <c>hems run</c> plans, and what it takes while nothing changes, with the page open and closed.</summary>
internal static class ServiceIdle
{
    private const int RefreshSeconds = 2;

    public static bool Run(int seconds)
    {
        using var served = new ServedHome();
        var home = served.Home;
        var first = served.Start();
        Console.WriteLine(
            $"the first plan after {first.TotalSeconds:0.00} s, and {Used(home.Service).TotalSeconds:0.00} s of processor time"
        );
        served.OpenPage();
        void Pass(int span, bool isOpen)
        {
            for (var passed = 0; passed < span; passed += RefreshSeconds)
            {
                Thread.Sleep(TimeSpan.FromSeconds(RefreshSeconds));
                if (isOpen)
                {
                    served.RefreshPage(showsPlan: false);
                }
            }
        }

        void Measure(string name, ChildProcess child, bool isOpen, int span)
        {
            var (watch, before) = (System.Diagnostics.Stopwatch.StartNew(), Used(child));
            Pass(span, isOpen);
            Console.WriteLine(
                $"{name}: {ServedHome.Megabytes(child, "VmRSS"):0.0} MB, of which {ServedHome.Megabytes(child, "RssFile"):0.0} "
                    + $"are mapped files, and {(Used(child) - before) / watch.Elapsed:0.00%} of a core"
            );
        }

        Pass(seconds / 4, isOpen: true);
        Measure("hems with the page open", home.Service, isOpen: true, seconds);
        Measure("hems with the page closed", home.Service, isOpen: false, seconds / 2);
        Console.WriteLine($"hems at its peak: {ServedHome.Megabytes(home.Service, "VmHWM"):0.0} MB");
        return home.Service.Terminate() == 0;
    }

    private static TimeSpan Used(ChildProcess child)
    {
        child.Process.Refresh();
        return child.Process.TotalProcessorTime;
    }
}
