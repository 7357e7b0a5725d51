using System.Diagnostics;
using System.Globalization;
using Hems.Testing;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Rig;

/// <summary>
/// Runs the real service, kills it, and then releases and restarts it. It judges by the devices' registers alone: each
/// must be as the owner had it, or have been named.
/// </summary>
internal sealed class KillRound(KillPlan plan, StandInPlant plant)
{
    private const int Kill = 9;
    private const int Stop = 19;
    private const int NewLimit = 333;

    /// <summary>
    /// A process that lives for seconds spends most of its time compiling. These more than halve that.
    /// </summary>
    private static readonly string[] QuickStart =
    [
        "DOTNET_TieredCompilation=1",
        "DOTNET_TieredPGO=0",
        "DOTNET_TC_CallCountingDelayMs=FFFFF",
        "DOTNET_EnableWriteXorExecute=0",
        "DOTNET_EnableDiagnostics=0",
    ];

    private readonly Random random = new(plan.Seed);

    /// <summary>The lines of failed releases, and the service's own of a lost value.</summary>
    private readonly List<string> admissions = [];
    private readonly List<string> transcript = [];
    private Dictionary<string, int> owners = [];

    public KillPlan Plan => plan;

    /// <summary>The profiles that had a register of ours when the kill came.</summary>
    public HashSet<string> Forced { get; } = [];

    public bool ReleaseFailed { get; private set; }

    /// <summary>At the end, some register was not as the owner had it.</summary>
    public bool LeftChanged { get; private set; }

    public bool HadRealDisk { get; private set; }

    public int BusyReplies { get; private set; }

    /// <summary>What broke the promise, with all that the commands said. Null if it held.</summary>
    public string? Failure { get; private set; }

    public void Run()
    {
        try
        {
            using var site = new KillSite(plan, plant.Ports, random);
            HadRealDisk = site.Disk.IsReal;
            owners = site.Devices.SelectMany(device => device.Draw(random)).ToDictionary();
            plant.Load(owners);
            plant.BeBusy(plan.BusyShare, plan.Seed);
            RunAndKill(site);
            Befall(site);
            if (!plan.RestartsFirst)
            {
                Release(site);
            }

            Restart(site);
            if (plan.RestartsFirst)
            {
                Release(site);
            }

            Judge(site, "the restart");
            LeftChanged = Changed().Count > 0;
            BusyReplies = plant.State.BusyReplies;
        }
        catch (Exception error) when (error is InvalidOperationException or TimeoutException)
        {
            Failure = $"{plan}\n{error.Message}\n{string.Join('\n', transcript)}";
        }
    }

    private static ChildProcess Start(string command, KillSite site) =>
        new("env", [.. QuickStart, LiveHome.Program, command, .. site.Options]);

    private static void Await(ChildProcess service, string what, Func<bool> holds)
    {
        Eventually.True(() => holds() || service.Process.HasExited, () => $"Never: {what}\n{service.Errors}");
        if (!holds())
        {
            throw new InvalidOperationException($"The service ended before {what}: {service.Errors}");
        }
    }

    private static bool Says(string line, string words) => line.Contains(words, StringComparison.Ordinal);

    private void RunAndKill(KillSite site)
    {
        if (plan.Disk == DiskFault.FullFromStart)
        {
            site.Disk.Fill();
        }

        if (plan.Disk == DiskFault.ReadOnlyFromStart)
        {
            site.Disk.MakeReadOnly();
        }

        var asked = plant.State.Requests.Values.Sum();
        using var service = Start("run", site);
        try
        {
            if (plan.OwnerChanges)
            {
                ChangeAtPanel(service);
            }

            if (plan.Write is { } write)
            {
                var takesEffect = plan.Hangs || write % 3 > 0;
                plant.Arm(service.Process.Id, plan.Hangs ? Stop : Kill, write, takesEffect);
            }

            Await(service, "the first request", () => plant.State.Requests.Values.Sum() > asked);
            AwaitMoment(site);
        }
        finally
        {
            plant.Disarm();
        }

        if (plan.Hangs)
        {
            Hang(service, site);
        }

        service.Process.Kill();
        transcript.Add($"run: exit {service.Wait()}\n{service.Errors}");
        Forced.UnionWith(Changed().Select(register => DeviceOf(site, register).Profile));
    }

    /// <summary>It waits until the service has read its own value back. Before that, any value counts as ours.</summary>
    private void ChangeAtPanel(ChildProcess service)
    {
        var register = $"{plan.Inverter.Unit} holding {plan.Inverter.Panel}";
        Await(service, "the hold", () =>
            plant.State is var state
            && state.Registers[register] != owners[register]
            && state.ReadsSinceWrite[register] >= 2
        );
        plant.Set(register, NewLimit);
        owners[register] = NewLimit;
    }

    private void AwaitMoment(KillSite site)
    {
        var started = Stopwatch.GetTimestamp();
        void Until(TimeSpan time) =>
            Eventually.True(
                () => Stopwatch.GetElapsedTime(started) >= time || (plan.Write is not null && !plant.State.Armed),
                () => "The time never comes."
            );

        Until(plan.Time / 2);
        if (plan.Restore != RestoreMoment.None)
        {
            transcript.Add($"backup: exit {site.Backup()}");
        }

        if (plan.Restore == RestoreMoment.WhileRunning)
        {
            transcript.Add($"restore: exit {site.Restore()}");
        }

        if (plan.Disk == DiskFault.FullMeanwhile)
        {
            site.Disk.Fill();
        }

        Until(plan.Time);
    }

    private void Hang(ChildProcess service, KillSite site)
    {
        service.Signal("STOP");
        Release(site);
        var asked = plant.State.Requests.Values.Sum();
        service.Signal("CONT");
        Await(service, "it woke", () => plant.State.Requests.Values.Sum() > asked);
        Thread.Sleep(random.Next(2500));

        // What that release has named may be forced anew, and must then be named anew.
        admissions.RemoveAll(line => !Says(line, "value is lost"));
    }

    private void Befall(KillSite site)
    {
        if (plan.Restore == RestoreMoment.AfterKill)
        {
            transcript.Add($"restore: exit {site.Restore()}");
        }

        if (plan.Disk != DiskFault.ReadOnlyFromStart)
        {
            site.Damage(random);
        }

        site.Change(plan.Site);
        if (plan.Disk == DiskFault.ReadOnlyAfterKill)
        {
            site.Disk.MakeReadOnly();
        }
    }

    private void Release(KillSite site)
    {
        using var release = Start("release", site);
        var code = release.Wait();
        transcript.Add($"release: exit {code}\n{string.Join('\n', release.Output)}\n{release.Errors}");
        if (code is not (0 or 1) || (code == 1 && !release.Output.Any(line => Says(line, "not released"))))
        {
            throw new InvalidOperationException("The release broke down.");
        }

        ReleaseFailed |= code == 1;
        admissions.AddRange(code == 1 ? release.Output : []);
        Judge(site, "the release");
    }

    /// <summary>The devices are busy at its start, and calm when it is told to stop.</summary>
    private void Restart(KillSite site)
    {
        var before = plant.State.Requests;
        bool HasAsked(OwnersDevice device) =>
            plant.State.Requests.GetValueOrDefault(device.Unit) > before.GetValueOrDefault(device.Unit);

        using var service = Start("run", site);
        Await(service, "its first cycle", () => Says(service.Errors, "): "));
        if (plan.Site != SiteChange.DevicesRemoved)
        {
            Await(service, "it asked the devices", () => HasAsked(plan.Inverter) && HasAsked(plan.HeatPump));
        }

        Thread.Sleep(random.Next(500));
        plant.BeBusy(0, plan.Seed);
        var code = service.Terminate();
        transcript.Add($"run: exit {code}\n{service.Errors}");
        if (code != 0)
        {
            throw new InvalidOperationException("The service did not stop cleanly.");
        }

        if (plan.RestartsFirst)
        {
            admissions.AddRange(service.Errors.Split('\n').Where(line => Says(line, "gets the default")));
        }
    }

    private List<string> Changed()
    {
        var held = plant.State.Registers;
        return [.. owners.Keys.Where(register => held[register] != owners[register])];
    }

    private static OwnersDevice DeviceOf(KillSite site, string register) =>
        site.Devices.First(device => register.StartsWith($"{device.Unit} ", StringComparison.Ordinal));

    private void Judge(KillSite site, string after)
    {
        foreach (var register in Changed())
        {
            var device = DeviceOf(site, register);
            var parts = register.Split(' ');
            var address = int.Parse(parts[2], CultureInfo.InvariantCulture);

            // Of a device that has left the site file, damaged notes tell no more than their file's name.
            var isNamed = admissions.Exists(line =>
                device.IsNamedIn(line, parts[1], address)
                || line.StartsWith(site.NotesOf(device), StringComparison.Ordinal)
            );
            if (!isNamed)
            {
                throw new InvalidOperationException(
                    $"After {after}, {register} holds {plant.State.Registers[register]} for the owner's "
                        + $"{owners[register]}, and nothing names it."
                );
            }
        }
    }
}
