namespace Hems.Storage;

/// <summary>What is not on disk. It outlasts a reload, because the process gives it to each new set of parts.</summary>
internal class Handover
{
    /// <summary>JSON by name. The store's lock guards this and <see cref="Changes"/>.</summary>
    public Dictionary<string, string> Values { get; } = [];

    public Queue<Action<Database>> Changes { get; } = [];
}
