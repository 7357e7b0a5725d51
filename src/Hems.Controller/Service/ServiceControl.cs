using Hems.Configuration;
using Hems.Runtime.Devices;
using Hems.Runtime.State;

namespace Hems.Controller.Service;

internal sealed record RunningService(SiteFile File, ISiteView View, IReadOnlyList<DeviceLoop> Devices);

/// <summary>What the installer's routes see of the service's life, and ask of it.</summary>
internal sealed class ServiceControl
{
    private Func<CancellationToken, Task>? work;
    private long asked;
    private long done;

    public WakeSignal Wake { get; } = new();

    /// <summary>Null during set-up, a pause and a reload.</summary>
    public RunningService? Running { get; set; }

    /// <summary>Why the site file was not taken at the last attempt, or null.</summary>
    public string? Trouble { get; set; }

    public bool IsBusy => Interlocked.Read(ref done) != Interlocked.Read(ref asked);

    public void Reload()
    {
        Interlocked.Increment(ref asked);
        Wake.Wake();
    }

    /// <summary>Has the service release its devices and stop until the work is done. The page is served meanwhile.</summary>
    public void PauseFor(Func<CancellationToken, Task> task)
    {
        Volatile.Write(ref work, task);
        Reload();
    }

    /// <summary>Serves what has been asked for so far.</summary>
    /// <param name="serve">Takes the work for a pause, or null for a reload.</param>
    public async Task ServeAsync(Func<Func<CancellationToken, Task>?, Task> serve)
    {
        var upTo = Interlocked.Read(ref asked);
        await serve(Interlocked.Exchange(ref work, null));
        Interlocked.Exchange(ref done, upTo);
    }
}
