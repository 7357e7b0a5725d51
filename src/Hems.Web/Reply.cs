using System.Text;
using Hems.Runtime.Messages;

namespace Hems.Web;

internal sealed record Reply(int Status, string ContentType, byte[] Body)
{
    public const string JsonType = "application/json; charset=utf-8";

    public (string Name, string Value)? Header { get; init; }

    public static Reply Json(object message, int status = 200) => new(status, JsonType, MessageJson.Of(message));

    public static Reply Csv(string text) => new(200, "text/csv; charset=utf-8", Encoding.UTF8.GetBytes(text));

    /// <param name="location">Relative, so that it also holds behind a proxy's path.</param>
    public static Reply Redirect(string location) => new(302, "text/plain", []) { Header = ("Location", location) };

    public static Reply Refusal(int status, string reason) => Json(new RefusalMessage(null, reason), status);
}
