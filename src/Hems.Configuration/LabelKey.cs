using Hems.Files;
using Hems.Model;

namespace Hems.Configuration;

internal static class LabelKey
{
    /// <summary>The key <c>label</c> as one line. An empty one counts as none.</summary>
    public static string? Label(this Section section)
    {
        var words = section.Text("label")?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? [];
        var label = string.Join(' ', words);
        return label.Length > Labels.MostCharacters || label.Any(char.IsControl)
                ? throw section.Wrong("label", $"plain text of up to {Labels.MostCharacters} characters")
            : label.Length > 0 ? label
            : null;
    }
}
