using System.Text.Json;
using System.Text.Json.Serialization;
using Hems.Storage;

namespace Hems.Grid.Eebus;

/// <summary>What the control box has written for the time without it. A file format.</summary>
/// <param name="Ski">The box's. Another box does not inherit its values.</param>
internal sealed record FailsafeValues(string Ski, double? ImportKw = null, double? ExportKw = null, double Hours = 2)
{
    /// <summary>The range of the least duration is the standard's.</summary>
    [JsonIgnore]
    public bool IsValid => ImportKw is not < 0 && ExportKw is not < 0 && Hours is >= 2 and <= 24;
}

/// <summary>Keeps the failsafe values on disk, apart from the database, so that they outlast its damage.</summary>
internal sealed class FailsafeFile
{
    private readonly string? path;

    /// <param name="stateFolder">Null keeps them in memory.</param>
    public FailsafeFile(string? stateFolder, string ski)
    {
        path = stateFolder is null ? null : Path.Combine(stateFolder, EebusFiles.Failsafe);
        Values = new(ski);
        try
        {
            var stored = Path.Exists(path)
                ? JsonSerializer.Deserialize(File.ReadAllBytes(path), EebusJson.Default.FailsafeValues)
                : Values;
            Values = stored is { IsValid: true } ? (stored.Ski == ski ? stored : Values) : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException || DurableFile.IsDiskTrouble(error))
        {
            Trouble =
                $"{path} cannot be read, so the site file's failsafe limits hold until the control box writes its own";
        }
    }

    public FailsafeValues Values { get; private set; }

    public string? Trouble { get; private set; }

    /// <returns>False if the disk has failed. The old values then stay.</returns>
    public bool Keep(FailsafeValues values)
    {
        try
        {
            if (path is not null && (values != Values || Trouble is not null))
            {
                DurableFile.Write(path, JsonSerializer.SerializeToUtf8Bytes(values, EebusJson.Default.FailsafeValues));
            }

            Values = values;
            Trouble = null;
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            Trouble = $"{path} cannot be written, so the control box's failsafe values are refused. Check the disk";
        }

        return Trouble is null;
    }
}
