namespace Hems.Model.Assets;

/// <summary>A site's assets of one kind. It compares by content, so that equal sites stay equal.</summary>
internal readonly record struct AssetList<T>
{
    private readonly T[]? items;

    public AssetList(IEnumerable<T> items) => this.items = [.. items];

    public IReadOnlyList<T> Items => items ?? [];

    public bool Equals(AssetList<T> other) => Items.SequenceEqual(other.Items);

    public override int GetHashCode() => Items.Count;
}
