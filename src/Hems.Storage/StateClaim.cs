namespace Hems.Storage;

/// <summary>The state directory's lock, for a command that goes on without it if a service has it.</summary>
internal sealed class StateClaim(FileStream? held, bool isHeldByAnother) : IDisposable
{
    public const string FileName = "hems.lock";
    private const int WouldBlock = 11;

    public bool IsHeldByAnother => isHeldByAnother;

    public static StateClaim Take(string? folder)
    {
        if (folder is null)
        {
            return new(null, isHeldByAnother: false);
        }

        try
        {
            var path = Path.Combine(folder, FileName);
            return new(new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None), false);
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            return new(null, isHeldByAnother: error.HResult == WouldBlock);
        }
    }

    /// <summary>It makes no file, which the service's user might not be able to open.</summary>
    public static bool IsHeld(string folder)
    {
        using var claim = Take(File.Exists(Path.Combine(folder, FileName)) ? folder : null);
        return claim.IsHeldByAnother;
    }

    public void Dispose() => held?.Dispose();
}
