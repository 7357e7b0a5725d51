namespace Hems.Controller.Storage;

/// <summary>What is not on disk. It outlasts a reload, because the process gives it to each new set of parts.</summary>
internal sealed class Handover
{
    /// <summary>JSON by name. The store's lock guards this and <see cref="Changes"/>.</summary>
    public Dictionary<string, string> Values { get; } = [];

    public Queue<Action<Database>> Changes { get; } = [];

    /// <summary>What the embedded broker held when it last stopped.</summary>
    public IReadOnlyList<MQTTnet.MqttApplicationMessage> Retained { get; set; } = [];
}
