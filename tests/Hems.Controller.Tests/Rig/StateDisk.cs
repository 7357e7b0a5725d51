using Hems.Storage;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Rig;

/// <summary>
/// A state directory whose disk can fail. It is a small tmpfs where this process may mount one. Elsewhere, folders
/// stand where the journal and the drafts of files belong, so that writing fails and deleting does not.
/// </summary>
internal sealed class StateDisk : IDisposable
{
    private readonly List<string> drafts;
    private bool isFull;

    /// <param name="files">The names of those that the service may write.</param>
    public StateDisk(string path, IEnumerable<string> files)
    {
        Path = Directory.CreateDirectory(path).FullName;
        IsReal = Mount("-t", "tmpfs", "-o", "size=1m", "hems-state");
        drafts = [$"{Database.FileName}-journal", .. files.Select(name => $"{name}.new")];
    }

    public string Path { get; }

    public bool IsReal { get; }

    private string Filler => System.IO.Path.Combine(Path, "filler");

    public void Fill()
    {
        if (!IsReal)
        {
            BlockDrafts();
            return;
        }

        try
        {
            using var filler = new FileStream(Filler, FileMode.Append, FileAccess.Write, FileShare.None, bufferSize: 0);
            while (true)
            {
                filler.Write(new byte[4096]);
            }
        }
        catch (IOException)
        {
            isFull = true;
        }
    }

    /// <summary>No process may have a file open for writing.</summary>
    public void MakeReadOnly()
    {
        if (!IsReal)
        {
            BlockDrafts();
            return;
        }

        Testing.Eventually.True(() => Mount("-o", "remount,ro"), () => $"{Path} stays writable.");
    }

    /// <summary>Damage needs neither room nor permission.</summary>
    public void Damage(Action damage)
    {
        var wasFull = isFull;
        File.Delete(Filler);
        damage();
        if (wasFull)
        {
            Fill();
        }
    }

    public void Dispose()
    {
        if (IsReal)
        {
            ChildProcess.Run("umount", "--lazy", Path);
        }
    }

    private void BlockDrafts()
    {
        foreach (var draft in drafts.Select(name => System.IO.Path.Combine(Path, name)))
        {
            try
            {
                Directory.CreateDirectory(draft);
            }
            catch (IOException)
            {
                // A write is under way there, and this one file stays writable.
            }
        }
    }

    private bool Mount(params string[] arguments)
    {
        if (Testing.Requirement.Program("mount") is not { } program)
        {
            return false;
        }

        using var mount = new ChildProcess(program, [.. arguments, Path]);
        return mount.Wait() == 0;
    }
}
