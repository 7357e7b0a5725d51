namespace Hems.Drivers;

/// <summary>
/// What a device's settings held before we changed them, by name. Each is saved before our first write and kept until
/// it is back, so a restart never takes a value of ours for the owner's.
/// </summary>
public sealed class Originals(Dictionary<string, ushort[]> known, Action<Dictionary<string, ushort[]>> save)
{
    public static Originals InMemory() => new([], _ => { });

    internal ushort[]? Find(string setting) => known.GetValueOrDefault(setting);

    internal void Remember(string setting, ushort[] words)
    {
        if (known.TryAdd(setting, words))
        {
            save(known);
        }
    }

    internal void Forget(string setting)
    {
        if (known.Remove(setting))
        {
            save(known);
        }
    }
}
