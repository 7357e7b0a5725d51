using System.Diagnostics;

namespace Hems.Storage;

internal static class FolderOwner
{
    /// <summary>What root writes into the state directory must still be the service's to read and write.</summary>
    public static void Give(string path)
    {
        if (Environment.IsPrivilegedProcess && OperatingSystem.IsLinux())
        {
            var folder = Path.GetDirectoryName(Path.GetFullPath(path));
            using var chown = Process.Start("chown", [$"--reference={folder}", "--", path]);
            chown.WaitForExit();
        }
    }
}
