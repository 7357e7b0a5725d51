using System.Text.Json;
using Hems.Controller.Service;
using Hems.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Runtime.Messages;
using Hems.Runtime.Operators;
using Hems.Runtime.State;

namespace Hems.Controller.Cosim;

/// <summary>The command for one line, and why it was given.</summary>
/// <param name="Estimate">Null while no room is known.</param>
internal sealed record CosimReply(
    ControlCycle Cycle,
    IReadOnlyList<Alarm> Alarms,
    HomeState? Estimate,
    IReadOnlyList<Acknowledgement> Acknowledgements
)
{
    public void Write(Utf8JsonWriter writer, Site site)
    {
        writer.WriteStartObject();
        writer.WriteCommandParts(Cycle.Command, site);
        writer.WriteWord("mode", Cycle.Mode);
        writer.WriteWord("reason", Cycle.Reason);
        writer.WritePropertyName("alarms");
        writer.WriteAlarms(Alarms, site);
        writer.WritePropertyName("estimate");
        WriteEstimate(writer, site);
        writer.WriteStartArray("acks");
        foreach (var acknowledgement in Acknowledgements)
        {
            writer.WriteRawValue(acknowledgement.Json);
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    private void WriteEstimate(Utf8JsonWriter writer, Site site)
    {
        if (Estimate is null)
        {
            writer.WriteNullValue();
            return;
        }

        writer.WriteStartObject();
        foreach (var (zone, state) in site.Zones.Zip(Estimate.Zones))
        {
            writer.WriteFigure($"{zone.Name}.room_c", state.Temperatures.RoomC);
            writer.WriteFigure($"{zone.Name}.slab_c", state.Temperatures.SlabC);
            writer.WriteFigure($"{zone.Name}.unexplained_gain_kw", state.UnexplainedGainKw);
        }

        writer.WriteFigure("tank_c", Estimate.TankC);
        writer.WriteFigure("buffer_c", Estimate.BufferC);
        writer.WriteFigure("cold_store_c", Estimate.ColdStoreC);
        writer.WriteFigure("soc", Estimate.Soc);
        writer.WriteEndObject();
    }
}
