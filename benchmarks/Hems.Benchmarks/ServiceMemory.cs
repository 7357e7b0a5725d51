using Hems.Testing.Peers;

namespace Hems.Benchmarks;

/// <summary>The resident memory of <c>hems run</c> with three devices, made to plan twice a second.</summary>
internal static class ServiceMemory
{
    public static bool Run(int seconds)
    {
        using var home = new LiveHome();
        home.Broker.Start();
        home.ReportRoom("20.5");
        home.Start();
        home.AwaitState("mode", "mpc");
        for (var i = 1; i <= 2 * seconds; i++)
        {
            home.Broker.Publish($"{LiveHome.Prefix}zone/house/setpoint/set", $"{20 + (i % 3)}");
            Thread.Sleep(500);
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

    private static double Megabytes(ChildProcess child, string field) =>
        File.ReadLines($"/proc/{child.Process.Id}/status")
            .Where(line => line.StartsWith(field, StringComparison.Ordinal))
            .Sum(line => Files.Typed.Number(line.AsSpan()[(field.Length + 1)..^2]) ?? 0)
        * 1024
        / 1e6;
}
