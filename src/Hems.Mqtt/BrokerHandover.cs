using Hems.Storage;
using MQTTnet;

namespace Hems.Mqtt;

/// <summary>Beside the store's unsaved values, what the embedded broker held when it last stopped.</summary>
internal sealed class BrokerHandover : Handover
{
    public IReadOnlyList<MqttApplicationMessage> Retained { get; set; } = [];
}
