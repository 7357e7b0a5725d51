using System.Text;
using System.Text.Json.Nodes;
using Hems.Runtime.Messages;
using Hems.Runtime.Residents;

namespace Hems.Web;

internal sealed record Reply(int Status, string ContentType, byte[] Body)
{
    public const string JsonType = "application/json; charset=utf-8";

    public (string Name, string Value)? Header { get; init; }

    public IReadOnlyList<(string Name, string Value)> MoreHeaders { get; init; } = [];

    public static Reply Json(JsonNode message, int status = 200) =>
        new(status, JsonType, Encoding.UTF8.GetBytes(message.ToJsonString()));

    public static Reply Json(object message, int status = 200) => new(status, JsonType, MessageJson.Of(message));

    public static Reply Csv(string text) => new(200, "text/csv; charset=utf-8", Encoding.UTF8.GetBytes(text));

    /// <param name="location">Relative, so that it also holds behind a proxy's path.</param>
    public static Reply Redirect(string location) => new(302, "text/plain", []) { Header = ("Location", location) };

    public static Reply Refusal(int status, string reason) =>
        Json(new Refusal(CodeOf(status), reason).ToJson(), status);

    private static string CodeOf(int status) =>
        status switch
        {
            401 => "not-signed-in",
            403 => "forbidden",
            404 => "not-found",
            413 => "too-large",
            429 => "too-often",
            >= 500 => "unavailable",
            _ => Payloads.NotUnderstood,
        };
}
