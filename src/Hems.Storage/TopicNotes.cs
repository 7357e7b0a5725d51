using System.Text.Json;
using Hems.Drivers.Outputs;

namespace Hems.Storage;

/// <summary>
/// The outputs on topics that have been steered and not released. With these notes, one that has left the site file
/// since a crash still gets its release.
/// </summary>
internal sealed class TopicNotes
{
    public const string FileName = "steered-topics.json";

    private readonly Dictionary<string, StoredTopic> steered = [];
    private readonly string? path;
    private bool unsaved;

    /// <param name="folder">Null keeps the notes in memory.</param>
    /// <param name="saves">False while another process has the state directory.</param>
    public TopicNotes(string? folder, bool saves = true)
    {
        var file = folder is null ? null : Path.Combine(folder, FileName);
        path = saves ? file : null;
        foreach (var topic in Load(file))
        {
            steered[topic.AsOutput().Target] = topic;
        }
    }

    /// <summary>They are never steered, and so only released.</summary>
    public List<MqttOutput> Steered => [.. steered.Values.Select(topic => topic.AsOutput())];

    /// <summary>It is kept by the next <see cref="Save"/>.</summary>
    public void Note(MqttOutput output, bool isSteered)
    {
        unsaved |=
            isSteered && output.Release is { } release
                ? steered.TryAdd(output.Target, new(output.Name, output.Topic, output.Field, release, output.Retain))
                : steered.Remove(output.Target);
    }

    /// <summary>A failing disk holds up no output, since those in the site file are released at every start.</summary>
    public void Save()
    {
        if (!unsaved || path is null)
        {
            return;
        }

        try
        {
            StoredTopic[] topics = [.. steered.Values];
            DurableFile.Write(path, JsonSerializer.SerializeToUtf8Bytes(topics, DeviceJson.Default.StoredTopicArray));
            unsaved = false;
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            // The next cycle tries again, and the store reports the disk.
        }
    }

    private static StoredTopic[] Load(string? file)
    {
        try
        {
            return File.Exists(file)
                ? JsonSerializer.Deserialize(File.ReadAllBytes(file), DeviceJson.Default.StoredTopicArray) ?? []
                : [];
        }
        catch (Exception error) when (error is JsonException || DurableFile.IsDiskTrouble(error))
        {
            return [];
        }
    }

    /// <summary>A file format.</summary>
    internal sealed record StoredTopic(string Name, string Topic, string? Field, string Release, bool Retain)
    {
        public MqttOutput AsOutput() =>
            new(new OutputSignal(Name, OutputKind.Switch, (_, _) => null), Topic)
            {
                Field = Field,
                Release = Release,
                Retain = Retain,
            };
    }
}
