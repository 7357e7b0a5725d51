using Hems.Drivers;
using Hems.Model.Control;
using Hems.Runtime.State;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Runtime.Devices;

/// <summary>Talks to one device, so that a slow one holds up nothing else. It ends by releasing the device.</summary>
internal sealed class DeviceLoop(string name, SiteDevice device, SiteState shared, ServiceClock clock, ILogger log)
    : BackgroundService
{
    private static readonly TimeSpan ReleaseLimit = TimeSpan.FromSeconds(8);

    /// <summary>How long the command from before a reload stays in force at most, while there is no plan yet.</summary>
    private static readonly Duration Bridge = Duration.FromSeconds(30);

    private readonly AbsentReadings absent = new(name, device, shared.Alarms, clock);
    private readonly HashSet<string> logged = [];
    private volatile Command command = Command.HandsOff;
    private volatile Snapshot? latest;
    private Instant? origin;
    private bool holdsBlock;
    private Duration? bridgesUntil;

    public string Name => name;

    /// <summary>Widens the plausible powers in a large block.</summary>
    public int SizeFactor { get; init; } = 1;

    public WakeSignal Due { get; } = new();

    /// <summary>It gets no command. What an earlier run has left is still undone.</summary>
    public bool ReadsOnly { get; init; }

    /// <summary>
    /// The site's name for one of its readings. Null for equipment that the site lacks, or that is not its own.
    /// </summary>
    public Func<string, string?> NameOf { get; init; } = reading => reading;

    /// <summary>Picks its own battery's part of a command.</summary>
    public Func<Command, Command> OwnPart { get; init; } = whole => whole;

    /// <summary>It neither releases nor closes its device, since the loop after a reload goes on with it.</summary>
    public bool HandsOver { get; set; }

    private SiteDevice Device => device;

    /// <summary>Before the start: goes on with the connection, command and readings of a stopped loop.</summary>
    public void TakeOver(DeviceLoop earlier)
    {
        if (!device.ConnectsAnew)
        {
            device.Inner.Dispose();
            device.Inner = earlier.Device.Inner;
        }

        command = earlier.command;
        latest = earlier.latest;
        origin = earlier.origin;
        holdsBlock = earlier.holdsBlock;
        bridgesUntil = clock.Steady + Bridge;
    }

    /// <summary>Replaces a command that has not been written yet. The device is read after each write.</summary>
    public void Submit(Command next)
    {
        command = clock.Steady < bridgesUntil ? command : OwnPart(next);

        // The plan may have come after this command was decided, so only the next one is sure to follow it.
        bridgesUntil = shared.Plan is null ? bridgesUntil : null;
        Due.Wake();
    }

    public double? Reading(string reading) =>
        latest is { } snapshot
        && clock.Steady - snapshot.Taken <= clock.DeviceMaxAge
        && snapshot.Values.TryGetValue(reading, out var value)
        && ReadingNames.IsPlausible(reading, value, SizeFactor)
            ? value
            : null;

    public override void Dispose()
    {
        if (!HandsOver)
        {
            device.Dispose();
        }

        base.Dispose();
    }

    public async Task ReleaseAsync()
    {
        using var limit = new CancellationTokenSource(
            device.Parts.Any(part => part.MayLag) ? Release.PatienceIfPending : ReleaseLimit
        );
        if (await Release.TroubleAsync(device, SteadyNow, limit.Token) is { } trouble)
        {
            log.NotReleased(name, trouble);
        }
        else if (!ReadsOnly)
        {
            log.Released(name);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            while (true)
            {
                await Due.WaitAsync(stoppingToken);
                Report(await ExchangeAsync(stoppingToken));
            }
        }
        finally
        {
            await (HandsOver ? Task.CompletedTask : ReleaseAsync());
        }
    }

    /// <summary>Write budgets and keep-alives must not follow a clock that jumps.</summary>
    private Instant SteadyNow()
    {
        origin ??= shared.ClockIsSet ? clock.Now - clock.Steady : null;
        return origin + clock.Steady ?? clock.Now;
    }

    private void Report(Trouble? trouble)
    {
        var detail = device.WithLosses(trouble?.Detail);
        var fault = trouble is null ? DeviceFault.LostSetting : trouble.Fault;
        var text = detail is not null && fault is { } known ? DeviceWords.Of(known, name, device) : null;
        shared.Alarms.Set(AlarmKind.Device, name, detail, text);
    }

    private async Task<Trouble?> ExchangeAsync(CancellationToken cancellation)
    {
        Trouble? trouble = null;
        try
        {
            try
            {
                await ApplyAsync(ReadsOnly ? Command.HandsOff : command, cancellation);
            }
            catch (DeviceException error) when (error.Refused)
            {
                trouble = error.IsPending ? null : new(error.Unnoted ? null : DeviceFault.Refuses, error.Message);
            }

            var first = latest is null;
            var values = await device.ReadAsync(cancellation);
            latest = new Snapshot(
                values
                    .Where(each => NameOf(each.Key) is not null)
                    .ToDictionary(each => NameOf(each.Key)!, each => each.Value),
                clock.Steady
            );
            if (first)
            {
                shared.FastLoopWake.Wake();
            }

            foreach (var remark in device.Parts.SelectMany(part => part.Remarks).Where(logged.Add))
            {
                log.Trouble(name, remark);
            }

            var mute = absent.Report(values.Keys);
            return trouble ?? (mute is null ? Oddity(latest) : new(DeviceFault.GivesNothing, mute));
        }
        catch (DeviceException error)
        {
            absent.Clear();
            return new(error.Refused ? DeviceFault.GivesNothing : DeviceFault.Silent, error.Message);
        }
    }

    private Trouble? Oddity(Snapshot read)
    {
        var absurd = read.Values.FirstOrDefault(each => !ReadingNames.IsPlausible(each.Key, each.Value, SizeFactor)).Key;
        if (absurd is not null)
        {
            return new(DeviceFault.Absurd, $"{absurd} is implausible. Check profile, unit and word order");
        }

        return device.Contested is { } setting
            ? new(DeviceFault.Contested, $"{setting} keeps being changed. Is another controller connected?")
            : null;
    }

    /// <summary>A block that cannot be ended has an alarm of its own, since it leaves the home cold.</summary>
    private async Task ApplyAsync(Command next, CancellationToken cancellation)
    {
        const string NotEnded = "it was given a block, and has not taken the command that ends it";
        var blocks = device.CanBlock && next.HeatPump.SgReady == SgReady.Blocked;
        try
        {
            await device.ApplyAsync(next, SteadyNow(), cancellation);
            holdsBlock = blocks;
            shared.Alarms.Set(AlarmKind.StillBlocked, name, null);
        }
        catch (DeviceException error) when (error.IsPending)
        {
            holdsBlock |= blocks;
            throw;
        }
        catch (DeviceException error) when (!error.Refused || error.LeavesContact)
        {
            shared.Alarms.Set(AlarmKind.StillBlocked, name, holdsBlock && !blocks ? NotEnded : null);
            throw;
        }
    }

    private sealed record Snapshot(Dictionary<string, double> Values, Duration Taken);

    /// <param name="Fault">Null if the device is not to blame.</param>
    private sealed record Trouble(DeviceFault? Fault, string Detail);
}
