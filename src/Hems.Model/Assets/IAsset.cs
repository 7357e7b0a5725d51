namespace Hems.Model.Assets;

/// <summary>
/// Equipment with a name. Readings, JSON, traces, history, metrics, discovery and the page follow from this.
/// </summary>
internal interface IAsset
{
    /// <summary>Under which readings, steps and commands hold its figures.</summary>
    string Key { get; }

    /// <summary>As users know it in files and messages.</summary>
    string Name { get; }

    Words Label { get; }

    /// <summary>The name of its power among readings and columns.</summary>
    string PowerName { get; }

    /// <summary>The same for its charge. Null if it stores nothing.</summary>
    string? SocName { get; }

    /// <summary>Its power is electricity.</summary>
    bool IsElectric { get; }
}
