using Hems.Model;

namespace Hems.Controller.Commands;

/// <summary>
/// A file that replaces an older one only when it is complete. Open it before the work, to fail early.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string path;
    private readonly string? draft;

    public OutputFile(string path)
    {
        this.path = path;
        try
        {
            // Pipes and devices, which have no length, and links must be written in place.
            var target = new FileInfo(path);
            var inPlace =
                Directory.Exists(path) || target.LinkTarget is not null || target is { Exists: true, Length: 0 };
            draft = inPlace ? null : $"{path}.{Environment.ProcessId}.tmp";
            Writer = new StreamWriter(draft ?? path) { NewLine = "\n" };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, "the file cannot be written. Check that its folder exists and is writable.");
        }
    }

    public TextWriter Writer { get; }

    /// <param name="path">Null writes nothing.</param>
    public static void Write(string? path, Func<string> content)
    {
        using var file = path is null ? null : new OutputFile(path);
        file?.Writer.Write(content());
        file?.Commit();
    }

    public void Commit()
    {
        Writer.Dispose();
        if (draft is not null)
        {
            File.Move(draft, path, overwrite: true);
        }
    }

    public void Dispose()
    {
        Writer.Dispose();
        if (draft is not null)
        {
            File.Delete(draft);
        }
    }
}
