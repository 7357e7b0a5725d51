namespace Hems.Drivers.Outputs;

/// <summary>Where one part of the command is sent.</summary>
public abstract record SiteOutput(OutputSignal Signal)
{
    public string Name => Signal.Name;

    /// <summary>For messages. No two outputs of a site have the same.</summary>
    public abstract string Target { get; }
}
