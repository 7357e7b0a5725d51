using System.Text.Json;
using Hems.Storage;

namespace Hems.Grid.Eebus;

/// <summary>A device's own failsafe limit, and the higher one that we have put in its place. A file format.</summary>
internal sealed record RaisedFailsafe(double OwnKw, double OursKw);

/// <summary>Keeps what a release must put back on one device, also through a crash.</summary>
internal sealed class RaisedFailsafeFile
{
    private readonly string? path;

    /// <param name="stateFolder">Null keeps it in memory.</param>
    public RaisedFailsafeFile(string? stateFolder, string ski)
    {
        path = stateFolder is null ? null : Path.Combine(stateFolder, EebusFiles.RaisedFailsafe(ski));
        try
        {
            Raised = File.Exists(path)
                ? JsonSerializer.Deserialize(File.ReadAllBytes(path), EebusJson.Default.RaisedFailsafe)
                : null;
        }
        catch (Exception error) when (error is JsonException || DurableFile.IsDiskTrouble(error))
        {
            // The device then keeps our value, on which it can run.
        }
    }

    /// <summary>Null if we have raised nothing.</summary>
    public RaisedFailsafe? Raised { get; private set; }

    public void Keep(RaisedFailsafe? raised)
    {
        if (raised == Raised)
        {
            return;
        }

        Raised = raised;
        try
        {
            if (path is not null && raised is not null)
            {
                DurableFile.Write(path, JsonSerializer.SerializeToUtf8Bytes(raised, EebusJson.Default.RaisedFailsafe));
            }
            else if (path is not null)
            {
                DurableFile.Delete(path);
            }
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            // The store reports a failing disk, which must not keep a heat pump from getting enough to heat on.
        }
    }
}
