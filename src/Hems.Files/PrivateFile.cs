using Hems.Model;

namespace Hems.Files;

/// <summary>A file that holds secrets. It appears whole, and is never readable by others.</summary>
internal static class PrivateFile
{
    /// <summary>A folder that hands its group down, as /etc/hems does, is meant to share its files with that group.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        var draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
            if (!OperatingSystem.IsWindows())
            {
                options.UnixCreateMode =
                    UnixFileMode.UserRead
                    | UnixFileMode.UserWrite
                    | (folder.UnixFileMode.HasFlag(UnixFileMode.SetGroup) ? UnixFileMode.GroupRead : 0);
            }

            using (var file = new FileStream(draft, options))
            {
                write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                path,
                "the file cannot be written. Check that its folder is writable and has room."
            );
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    public static void Write(string path, string text) =>
        Write(path, file => file.Write(System.Text.Encoding.UTF8.GetBytes(text)));
}
