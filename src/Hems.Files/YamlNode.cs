using Hems.Model;

namespace Hems.Files;

/// <summary>
/// A value that knows where it was written. It has text, keys or items; with none of them it is null.
/// </summary>
public sealed class YamlNode(string where)
{
    public string Where { get; internal set; } = where;

    public string? Text { get; init; }

    public OrderedDictionary<string, YamlNode>? Keys { get; internal set; }

    public IList<YamlNode>? Items { get; internal set; }

    public bool IsNull => Text is null && Keys is null && Items is null;

    /// <summary>One that can be changed without changing this.</summary>
    public YamlNode Copy() =>
        new(Where)
        {
            Text = Text,
            Keys = Keys is null ? null : new(Keys.Select(key => KeyValuePair.Create(key.Key, key.Value.Copy()))),
            Items = Items?.Select(item => item.Copy()).ToList(),
        };

    /// <summary>
    /// Applies <c>zones.0.loss_w_k=120</c>, creating the sections on the way. A value <c>@file</c> is read from that
    /// file.
    /// </summary>
    public void Set(string assignment) => Set(assignment, "--set");

    /// <param name="option">Where the assignment came from, for messages.</param>
    public void Set(string assignment, string option)
    {
        var equals = assignment.IndexOf('=', StringComparison.Ordinal);
        var path = assignment[..Math.Max(0, equals)].Trim();
        if (path.Split('.').Any(part => part.Length == 0) || path.Length > 200)
        {
            throw new InputException(
                option,
                $"{Typed.Quote(assignment)} is not path=value, as in control.objective=wind."
            );
        }

        var where = $"{option} {path}";
        var value = assignment[(equals + 1)..];
        Set(path, value.StartsWith('@') ? YamlText.Load(value[1..]) : YamlText.Parse(value, _ => where));
    }

    private void Set(string path, YamlNode value)
    {
        // Keys may hold dots themselves, as the readings under "sensors" do.
        var parts = path.Split('.', 2);
        var dotted = Keys?.Keys.FirstOrDefault(key =>
            key.Contains('.') && $"{path}.".StartsWith($"{key}.", StringComparison.Ordinal)
        );
        var (head, rest) = dotted is null
            ? (parts[0], parts.ElementAtOrDefault(1))
            : (dotted, path == dotted ? null : path[(dotted.Length + 1)..]);
        var child = rest is null ? value : null;
        if (Text is not null)
        {
            throw new InputException(
                value.Where,
                $"there is a single value where {head} is looked for. Shorten the path."
            );
        }

        if (Keys is null && int.TryParse(head, out var index))
        {
            Items ??= [];
            if (index < 0 || index > Items.Count)
            {
                throw new InputException(
                    value.Where,
                    $"there is no item {index}; the list has {Items.Count}, counted from 0."
                );
            }

            if (index == Items.Count)
            {
                Items.Add(new YamlNode(value.Where));
            }

            child = Items[index] = child ?? Items[index];
        }
        else if (Items is null)
        {
            Keys ??= [];
            child = Keys[head] = child ?? Keys.GetValueOrDefault(head) ?? new YamlNode(value.Where);
        }
        else
        {
            throw new InputException(value.Where, $"{head} stands where a list needs a number. The first item is 0.");
        }

        if (rest is not null)
        {
            child.Set(rest, value);
        }
    }
}
