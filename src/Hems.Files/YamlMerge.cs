using System.Text;
using Hems.Model;

namespace Hems.Files;

/// <summary>
/// Carries the difference between two YAML texts over into a third, which someone may have edited. All else in that
/// stays as it is: other keys, other values, comments and layout.
/// </summary>
internal sealed class YamlMerge
{
    /// <summary>When one of these changes, the keys beside it mean something else.</summary>
    private static readonly string[] Kinds = ["profile", "provider"];

    private readonly string where;

    /// <summary>Changes that wait, by their start. Parsing a block's file anew for each would take minutes.</summary>
    private readonly SortedDictionary<int, (int End, string Text)> edits = [];
    private YamlSpan root;

    /// <param name="where">Names <paramref name="own"/> in messages.</param>
    public YamlMerge(string before, string after, string own, string where)
    {
        this.where = where;
        Text = YamlText.Tidy(own);
        root = Parse(Text);
        var (was, now) = (Parse(YamlText.Tidy(before)), Parse(YamlText.Tidy(after)));
        Changed = [.. Differences(was, now, [])];
        MergeChildren(was, now, []);
        ApplyEdits();
        Text = own == before ? after : Text;
    }

    public string Text { get; private set; }

    /// <summary>The paths that differ between the two texts.</summary>
    public List<string> Changed { get; }

    /// <summary>Those of them at which the third had a value of its own, which is now gone.</summary>
    public List<string> Overwritten { get; } = [];

    private static bool HasParts(YamlSpan span) =>
        span.Shape == YamlShape.Mapping || (span.Shape == YamlShape.List && span.Children.Exists(HasParts));

    private static IEnumerable<string> Differences(YamlSpan? was, YamlSpan? now, string[] path) =>
        YamlSpan.AreAlike(was, now) ? []
        : AreComparable(was, now)
            ? now!
                .Children.Concat(was!.Children)
                .Select(child => child.Id)
                .Distinct()
                .SelectMany(id => Differences(was[id], now[id], [.. path, id]))
        : [Dotted(path)];

    private static bool AreComparable(YamlSpan? was, YamlSpan? now) =>
        was is not null
        && was.Shape == now?.Shape
        && HasParts(now)
        && Array.TrueForAll(Kinds, kind => YamlSpan.AreAlike(was[kind], now[kind]));

    private static string Dotted(string[] path) => string.Join('.', path.Select(id => id.TrimStart('#')));

    private YamlSpan Parse(string text)
    {
        var node = YamlText.Parse(text, line => $"{where}:{line}");
        return node.Keys is null
            ? throw new InputException(where, "the file must hold keys with values. Mend it, or remove it.")
            : YamlSpan.Parse(text);
    }

    private YamlSpan? Find(string[] path) => path.Aggregate((YamlSpan?)root, (span, id) => span?[id]);

    private void MergeChildren(YamlSpan was, YamlSpan now, string[] path)
    {
        now.Children.ForEach(child => Merge(was[child.Id], child, [.. path, child.Id]));

        // From the end, so that the indices of the others hold.
        foreach (var gone in Enumerable.Reverse(was.Children).Where(child => now[child.Id] is null))
        {
            string[] place = [.. path, gone.Id];
            var holdsEntries = path is [] && gone.Children.TrueForAll(HasParts);
            if (
                holdsEntries
                && Find(place)?.Shape == gone.Shape
                && Find(place)!.Children.Exists(each => gone[each.Id] is null)
            )
            {
                // Entries that someone has added to this section stay.
                MergeChildren(gone, new YamlSpan(), place);
            }
            else if (Find(place) is { } own)
            {
                Overwritten.AddRange(Differences(gone, own, place));
                Remove(place);
            }
        }
    }

    private void Merge(YamlSpan? was, YamlSpan now, string[] path)
    {
        var own = Find(path);
        var isSection = path.Length == 1;
        if (YamlSpan.AreAlike(was, now) || (own is null && was is not null && path[^1].StartsWith('#')))
        {
            // Nothing has changed, or someone has made this list shorter.
            return;
        }

        if (isSection && own is null && was is { Shape: YamlShape.Mapping })
        {
            Put(path, "{}");
            MergeChildren(was, now, path);
        }
        else if (
            own is null or { Shape: YamlShape.Scalar }
            || !AreComparable(was, now)
            || (isSection && own.Lines == was!.Lines)
        )
        {
            var isOwn = own is { IsNull: false } && !YamlSpan.AreAlike(own, now);
            if (isOwn && isSection && was is null && HasParts(own!) && HasParts(now))
            {
                // Both have added to a section that was not there.
                MergeChildren(new YamlSpan(), now, Reshaped(own!, now.Shape, path));
                return;
            }

            Overwritten.AddRange(isOwn ? Differences(was, own, path) : []);
            if (path.Length > 1 && own?.Shape == YamlShape.Scalar && now.Shape == YamlShape.Scalar)
            {
                // No path changes by this, so the text need not be parsed again yet.
                edits[own.Start] = (own.End, EntryAt(path, now.Flow));
                return;
            }

            Put(path, now.Flow, isSection ? now.Lines : null);
        }
        else
        {
            MergeChildren(was!, now, Reshaped(own, now.Shape, path));
        }
    }

    /// <summary>One mapping alone counts as a list of one, and so does the reverse.</summary>
    /// <returns>The path of what has the wanted shape.</returns>
    private string[] Reshaped(YamlSpan own, YamlShape wanted, string[] path)
    {
        switch (own.Shape, wanted)
        {
            case (YamlShape.Alias, _):
                throw new InputException(where, $"{Dotted(path)} refers to an anchor. Change it in the file.");
            case (YamlShape.Mapping, YamlShape.List):
                Put(path, $"[{own.Flow}]");
                return path;
            case (YamlShape.List, YamlShape.Mapping) when own.Children is [var first, ..]:
                return [.. path, first.Id];
            case (YamlShape.List, YamlShape.Mapping):
                Put(path, "{}");
                return path;
            default:
                return path;
        }
    }

    /// <param name="lines">A whole section with its key and comments, to be used where the file is in lines too.</param>
    private void Put(string[] path, string flow, string? lines = null)
    {
        var (parent, own) = (Find(path[..^1])!, Find(path));
        lines = parent.IsFlow ? null : lines;
        var entry = lines ?? EntryAt(path, flow);
        if (own is not null)
        {
            Splice(own.Start, lines is null ? own.End : own.LineEnd, entry);
        }
        else if (parent.Children is not [.., var last])
        {
            Splice(parent.End - 1, parent.End - 1, entry);
        }
        else if (parent.IsFlow)
        {
            Splice(last.End, last.End, $", {entry}");
        }
        else
        {
            var head = HeadOf(parent, last);
            var indent = new string(' ', head - LineStart(head));
            Splice(last.LineEnd, last.LineEnd, $"\n{indent}{(parent.Shape == YamlShape.List ? "- " : "")}{entry}");
        }
    }

    private string EntryAt(string[] path, string flow) =>
        Find(path[..^1])!.Shape == YamlShape.List ? flow : $"{YamlSpan.Scalar(path[^1])}: {flow}";

    private void Remove(string[] path)
    {
        var (parent, own) = (Find(path[..^1])!, Find(path)!);
        var (index, head) = (parent.Children.IndexOf(own), HeadOf(parent, own));
        if (parent.Children.Count == 1 && path.Length > 1)
        {
            Put(path[..^1], parent.Shape == YamlShape.List ? "[]" : "{}");
        }
        else if (!parent.IsFlow && Text.AsSpan(LineStart(head)..head).IsWhiteSpace())
        {
            Splice(LineStart(head), Math.Min(own.LineEnd + 1, Text.Length), "");
        }
        else if (index > 0)
        {
            Splice(parent.Children[index - 1].End, own.End, "");
        }
        else
        {
            Splice(own.Start, parent.Children.ElementAtOrDefault(1)?.Start ?? own.End, "");
        }
    }

    /// <summary>Where an entry starts, with its dash if it has one.</summary>
    private int HeadOf(YamlSpan parent, YamlSpan child) =>
        parent is { Shape: YamlShape.List, IsFlow: false } ? Text.LastIndexOf('-', child.Start - 1) : child.Start;

    private int LineStart(int index) => index == 0 ? 0 : Text.LastIndexOf('\n', index - 1) + 1;

    private void Splice(int start, int end, string text)
    {
        edits[start] = (end, text);
        ApplyEdits();
    }

    private void ApplyEdits()
    {
        var (changed, done) = (new StringBuilder(), 0);
        foreach (var (start, (end, text)) in edits.Where(edit => edit.Key >= done))
        {
            changed.Append(Text.AsSpan(done..start)).Append(text);
            done = end;
        }

        edits.Clear();
        Text = changed.Append(Text.AsSpan(done)).ToString();
        root = Parse(Text);
    }
}
