using System.Text.Json;
using Hems.Files;
using Hems.Mpc.Learning;
using Hems.Storage;

namespace Hems.Runtime.Messages;

internal static class ModelJson
{
    public static void WriteModel(this Utf8JsonWriter writer, LearntModel model)
    {
        writer.WriteStartObject();
        writer.WriteBoolean("learning", model.Configured.Control.Learning);
        writer.WriteTime("zone_since", model.ZoneSince);
        writer.WriteTime("cop_since", model.CopSince);
        writer.WriteFigure("error_24h_k", model.DayAheadError?.NowK);
        writer.WriteFigure("error_24h_before_k", model.DayAheadError?.BeforeK);
        foreach (var (name, site) in new[] { ("configured", model.Configured), ("in_force", model.Site) })
        {
            writer.WriteStartObject(name);
            foreach (var (key, value) in StoredModel.Figures(site))
            {
                writer.WriteFigure(key, value);
            }

            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }
}
