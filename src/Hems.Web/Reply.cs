using System.Text;
using System.Text.Json;
using Hems.Files;
using Hems.Model;

namespace Hems.Web;

internal sealed record Reply(int Status, string ContentType, byte[] Body)
{
    public const string JsonType = "application/json; charset=utf-8";

    public (string Name, string Value)? Header { get; init; }

    public static Reply Json(Action<Utf8JsonWriter> write) => new(200, JsonType, JsonText.Bytes(write));

    public static Reply Csv(string text) => new(200, "text/csv; charset=utf-8", Encoding.UTF8.GetBytes(text));

    public static Reply Refusal(int status, string reason) =>
        Json(writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("reason", reason);
            writer.WriteEndObject();
        }) with
        {
            Status = status,
        };
}
