using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Hems.Storage;

/// <summary>A small file that holds its old content or its new one after a power cut.</summary>
internal static class DurableFile
{
    private const UnixFileMode Readable =
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.OtherRead;

    public static bool IsDiskTrouble(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>The content is on the disk when this returns.</summary>
    public static void Write(string path, byte[] content)
    {
        var draft = $"{path}.new";
        Directory.CreateDirectory(FolderOf(path));
        File.Delete(draft);
        using (var file = File.OpenHandle(draft, FileMode.CreateNew, FileAccess.Write))
        {
            if (!OperatingSystem.IsWindows())
            {
                // The service must be able to read what a command under root has written.
                File.SetUnixFileMode(file, Readable);
            }

            RandomAccess.Write(file, content, 0);
            RandomAccess.FlushToDisk(file);
        }

        File.Move(draft, path, overwrite: true);
        FlushFolderOf(path);
    }

    public static void Delete(string path)
    {
        if (File.Exists(path))
        {
            File.Delete(path);
            FlushFolderOf(path);
        }
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;

    /// <summary>A new name is only on the disk once its folder is. The runtime refuses to open a folder.</summary>
    private static void FlushFolderOf(string path)
    {
        const int ReadOnly = 0;
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        var descriptor = Open(Encoding.UTF8.GetBytes($"{FolderOf(path)}\0"), ReadOnly);
        if (descriptor < 0)
        {
            throw new IOException($"{FolderOf(path)} cannot be opened.");
        }

        using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
        RandomAccess.FlushToDisk(folder);
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);
}
