using Hems.Drivers;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Configuration;

internal enum ContactKind
{
    /// <summary>A ripple control receiver's lock.</summary>
    Block,
    Release,
    Force,

    /// <summary>The FNN control box: import down to the § 14a minimum, and feed-in down to 60, 30 and 0 %.</summary>
    FnnW4,
    FnnS1,
    FnnS2,
    FnnW3,
}

/// <summary>An operator's relay, on a pin or on a Modbus input.</summary>
internal sealed record Contact(string Name, ContactKind Kind, Func<IBus> Open, Table Table, int Address)
{
    public const string IdPrefix = "contact:";

    public bool ActiveWhenOpen { get; init; }

    public bool OnGpio { get; init; }

    public Duration Debounce { get; init; }

    public string Id => IdPrefix + Name;

    public GridSignal Signal(Site site, Instant start, Instant end)
    {
        GridSignal Export(double share) =>
            new(Id, SignalKind.ExportLimit, start, end) { LimitKw = share * site.Pv.Sum(array => array.PeakKw) };
        return Kind switch
        {
            ContactKind.Block => new(Id, SignalKind.Block, start, end),
            ContactKind.Release => new(Id, SignalKind.Release, start, end),
            ContactKind.Force => new(Id, SignalKind.Force, start, end),
            ContactKind.FnnW4 => new(Id, SignalKind.ImportLimit, start, end) { LimitKw = Section14a.MinimumKw(site) },
            ContactKind.FnnS1 => Export(0.6),
            ContactKind.FnnS2 => Export(0.3),
            _ => Export(0),
        };
    }
}
