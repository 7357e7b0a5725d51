using Hems.Model;

namespace Hems.Files;

public enum KeyKind
{
    Text,
    Number,
    Whole,
    Flag,
    Word,
    Texts,
    Section,
    Sections,
}

/// <summary>What a reader accepts under one key, found by watching it read.</summary>
public sealed record KeyShape(KeyKind Kind, double? Least = null, double? Most = null)
{
    public IReadOnlyCollection<string> Words { get; init; } = [];

    public OrderedDictionary<string, KeyShape> Keys { get; } = [];

    /// <summary>Whether <see cref="Most"/> grows with the site.</summary>
    internal bool Grows { get; init; }

    /// <summary>Runs a reader on nothing, and on each word and flag, since those can open further keys.</summary>
    public KeyShape Survey(Action<Section> read)
    {
        void Try(string? key, string? text)
        {
            try
            {
                read(
                    new Section(
                        new YamlNode("") { Keys = key is null ? [] : new() { [key] = new("") { Text = text } } },
                        "",
                        this
                    )
                );
            }
            catch (InputException)
            {
                // It has shown the keys that it asks for until then.
            }
        }

        Try(null, null);
        foreach (var (key, shape) in Keys.ToList())
        {
            (shape.Kind == KeyKind.Flag ? ["true"] : shape.Words).ToList().ForEach(text => Try(key, text));
        }

        return this;
    }
}
