using Hems.Configuration;
using Hems.Controller.Service;
using Hems.Files;

namespace Hems.Controller.Commissioning;

/// <summary>A site file that has been read without a fault, and is not written yet.</summary>
internal sealed class SiteDraft
{
    private readonly NewSecrets secrets;

    /// <param name="text">Its notes are replaced by those of the answers.</param>
    /// <exception cref="Model.InputException">It is not a valid site.</exception>
    public SiteDraft(SiteSource source, string text, Answers answers)
    {
        var keys = SiteAnswers.WithoutNotes(text);
        var root = YamlText.Parse(keys, line => $"{Path.GetFileName(source.Path)}:{line}");
        secrets = new NewSecrets(root, answers, source.Folder);
        File = secrets.Try(root, node => source.Read(node));
        Text = keys + SiteAnswers.Notes(root, answers);
        Warnings = [.. Doubts.Of(File, answers), .. SiteReview.Warnings(File)];
    }

    public IReadOnlyList<string> Warnings { get; }

    public string Text { get; }

    public SiteFile File { get; }

    /// <summary>The paths of the keys that differ from the file that is there.</summary>
    public IReadOnlyList<string> Changed { get; init; } = [];

    /// <summary>Those of them that someone had set by hand.</summary>
    public IReadOnlyList<string> Overwritten { get; init; } = [];

    /// <summary>The secrets come first, so that the file never names one that is missing.</summary>
    public void Write()
    {
        secrets.Write();
        PrivateFile.Write(File.Path, Text);
    }
}
