using Hems.Model;
using Microsoft.AspNetCore.Http;

namespace Hems.Web;

/// <param name="From">Who asks, for the log.</param>
internal sealed record InstallerRequest(IQueryCollection Query, byte[] Body, string From);

/// <summary>
/// The routes that only the installer reaches. Each part of the service adds its own before the page is served, and
/// describes them in <c>Page/installer/openapi.json</c>.
/// </summary>
internal sealed class InstallerRoutes
{
    public const string Prefix = "/api/installer/";

    /// <summary>A table of 256 flats with the longest names and topics fits.</summary>
    public const int MostBytes = 262_144;

    private readonly Dictionary<(string Method, string Name), Func<InstallerRequest, Task<Reply>>> routes = [];

    public IEnumerable<(string Method, string Name)> All => routes.Keys;

    /// <param name="method">GET or PUT.</param>
    /// <param name="answer">An <see cref="InputException"/> from it becomes status 400.</param>
    public void Add(string method, string name, Func<InstallerRequest, Task<Reply>> answer) =>
        routes.Add((method, name), answer);

    public void Add(string method, string name, Func<InstallerRequest, Reply> answer) =>
        Add(method, name, request => Task.FromResult(answer(request)));

    public async Task<Reply> AnswerAsync(string method, string name, InstallerRequest request)
    {
        try
        {
            return routes.TryGetValue((method, name), out var answer)
                ? await answer(request)
                : Reply.Refusal(404, "there is no such route. See /installer/openapi.json");
        }
        catch (InputException error)
        {
            return Reply.Refusal(400, error.Message);
        }
    }
}
