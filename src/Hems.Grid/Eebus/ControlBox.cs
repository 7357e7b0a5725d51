using Hems.Configuration;
using Hems.Grid.Eebus.Ship;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Sites;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Grid.Eebus;

/// <summary>What the control box can read of one direction's limit.</summary>
internal sealed record LimitReport(StatedLimit Limit, double FailsafeKw);

/// <summary>Turns the control box's limits, and the failsafe limits in its absence, into signals.</summary>
internal sealed class ControlBox
{
    public const string Name = "control box";
    public const string IdPrefix = "eebus-";

    /// <summary>The directions, which are also the ids of their limits and failsafe values.</summary>
    public const int Import = 0;
    public const int Export = 1;

    /// <summary>Each write goes to the disk.</summary>
    public const int MostWritesPerMinute = 30;

    private const string TooOften = "there are too many writes";

    /// <summary>A usual German house connection: 63 A on three phases.</summary>
    private const double UsualConnectionKw = 43.5;

    private readonly Lock gate = new();
    private readonly EebusSettings settings;
    private readonly double minimumKw;
    private readonly ISiteView view;
    private readonly ServiceClock clock;
    private readonly Allowance writes;
    private readonly (BoxLimit Limit, HeldSignal Stated, HeldSignal Failsafe)[] directions;
    private Duration heard;
    private string? refused;

    public ControlBox(EebusSettings settings, Site site, SignalIntake intake, ISiteView view, ServiceClock clock)
    {
        this.settings = settings;
        this.view = view;
        this.clock = clock;
        heard = clock.Steady;
        minimumKw = Section14a.MinimumKw(site);
        writes = new(MostWritesPerMinute, Duration.FromMinutes(1), clock);
        NominalKw = [site.Grid.MaxImportKw ?? UsualConnectionKw, site.Grid.MaxExportKw ?? site.Pv.Sum(pv => pv.PeakKw)];
        (BoxLimit, HeldSignal, HeldSignal) Direction(int direction, string id, SignalKind kind) =>
            (
                new(NominalKw[direction], clock.Steady),
                new(id, kind, intake, view, clock),
                new($"{id}-failsafe", kind, intake, view, clock)
            );
        directions =
        [
            Direction(Import, $"{IdPrefix}lpc", SignalKind.ImportLimit),
            Direction(Export, $"{IdPrefix}lpp", SignalKind.ExportLimit),
        ];
    }

    public required FailsafeFile File { get; init; }

    public required Alarms Alarms { get; init; }

    public IReadOnlyList<double> NominalKw { get; }

    /// <summary>While the home comes first, the box sees its limit on consumption as not active.</summary>
    public LimitReport Report(int direction)
    {
        lock (gate)
        {
            var limit = directions[direction].Limit.Stated;
            var isOverruled = direction == Import && view.Latest?.Overruled is not null;
            return new(
                limit with
                {
                    IsActive = limit.IsActive && !isOverruled,
                },
                FailsafeKw(direction) ?? NominalKw[direction]
            );
        }
    }

    public void Heartbeat()
    {
        lock (gate)
        {
            heard = clock.Steady;
            Array.ForEach(directions, each => each.Limit.Heartbeat(heard));
        }
    }

    /// <summary>The signals are in force and on disk when this returns.</summary>
    /// <param name="changes">Each gets the limit as it stands.</param>
    /// <returns>Why they are refused, or null.</returns>
    public string? Write(IEnumerable<(int Direction, Func<StatedLimit, StatedLimit> Change)> changes)
    {
        lock (gate)
        {
            if (!writes.Take())
            {
                return TooOften;
            }

            refused = null;
            foreach (var (direction, change) in changes)
            {
                var (limit, signal, _) = directions[direction];
                limit.Advance(clock.Steady);
                limit.Write(change(limit.Stated), clock.Steady);
                if (!Follow(direction))
                {
                    refused = signal.Shortfall;
                    limit.Write(new(IsActive: false, limit.Stated.Kw), clock.Steady);
                }
            }

            return refused is null ? null : "the site cannot follow this limit";
        }
    }

    /// <returns>Why they are refused, or null.</returns>
    public string? Write(FailsafeValues values)
    {
        lock (gate)
        {
            return !values.IsValid ? "a failsafe limit cannot be negative, and its duration is 2 to 24 hours"
                : !writes.Take() ? TooOften
                : File.Keep(values) ? null
                : "the values cannot be stored";
        }
    }

    /// <summary>Brings signals and alarms up to the present.</summary>
    /// <param name="trouble">What is known of why the box may be silent.</param>
    public void Tick(string trouble)
    {
        lock (gate)
        {
            Follow(Import);
            Follow(Export);
            var silence =
                clock.Steady - heard < BoxLimit.Patience
                    ? null
                    : $"no heartbeat has come for 2 minutes, so the failsafe limit of "
                        + $"{FailsafeKw(Import):0.###} kW holds: {trouble}";
            var shortfall = directions
                .Select(each => each.Stated.Shortfall ?? each.Failsafe.Shortfall)
                .FirstOrDefault(each => each is not null);
            Alarms.Set(AlarmKind.SignalOverruled, Name, refused ?? shortfall, EebusAlarms.LimitNotFollowed);
            Alarms.Set(AlarmKind.Store, Name, File.Trouble);

            // Last, or the log would say that the box works again just after it has fallen silent.
            Alarms.Set(AlarmKind.Network, Name, silence, EebusAlarms.SilentBox);
        }
    }

    private double? FailsafeKw(int direction) =>
        direction == Import
            ? File.Values.ImportKw ?? settings.FailsafeImportKw ?? minimumKw
            : File.Values.ExportKw ?? settings.FailsafeExportKw;

    /// <summary>A signal begins before the other ends, so that no cycle falls between the two.</summary>
    /// <returns>False if the site cannot follow the stated limit at all.</returns>
    private bool Follow(int direction)
    {
        var (limit, stated, failsafe) = directions[direction];
        var now = clock.Steady;
        limit.Advance(now);
        var failsafeKw = limit.IsFailsafe ? FailsafeKw(direction) : null;
        _ = failsafeKw is { } kw && failsafe.Hold(kw, left: null);
        var isFollowed = !limit.Stated.IsActive || stated.Hold(limit.Stated.Kw, limit.Stated.Ends - now);
        if (!limit.Stated.IsActive && !limit.IsAwaited)
        {
            stated.End();
        }

        if (failsafeKw is null)
        {
            failsafe.End();
        }

        return isFollowed;
    }
}
