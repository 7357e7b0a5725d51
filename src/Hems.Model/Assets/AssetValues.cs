namespace Hems.Model.Assets;

/// <summary>One value for each of a few assets, by their keys. It never changes, and compares by content.</summary>
internal readonly struct AssetValues<T>((string Key, T Value)[]? entries) : IEquatable<AssetValues<T>>
    where T : struct
{
    public (string Key, T Value)[] Entries => entries ?? [];

    public T? this[string key]
    {
        get
        {
            foreach (var entry in Entries)
            {
                if (entry.Key == key)
                {
                    return entry.Value;
                }
            }

            return null;
        }
    }

    /// <param name="value">Null takes the key out.</param>
    public AssetValues<T> With(string key, T? value)
    {
        var others = this[key] is null ? Entries : Without(key);
        return new(value is { } known ? [.. others, (key, known)] : others);
    }

    public bool Equals(AssetValues<T> other) =>
        Entries.Length == other.Entries.Length && Array.TrueForAll(Entries, entry => entry.Value.Equals(other[entry.Key]));

    public override bool Equals(object? obj) => obj is AssetValues<T> other && Equals(other);

    public override int GetHashCode() => Entries.Length;

    private (string, T)[] Without(string key) => Array.FindAll(Entries, entry => entry.Key != key);
}
