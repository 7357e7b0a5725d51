using System.Collections.Immutable;
using Hems.Model.Buildings;
using Hems.Model.Sites;

namespace Hems.Model.Control;

/// <summary>What residents have asked for, where it differs from the site file.</summary>
public sealed record Wishes
{
    public static Wishes None { get; } = new();

    public Objective? Objective { get; init; }

    /// <summary>By zone name.</summary>
    public ImmutableDictionary<string, double> SetpointsC { get; init; } = [];

    public Comfort ComfortOf(Zone zone) =>
        SetpointsC.TryGetValue(zone.Name, out var setpointC)
            ? zone.Comfort with
            {
                SetpointC = setpointC,
            }
            : zone.Comfort;
}
