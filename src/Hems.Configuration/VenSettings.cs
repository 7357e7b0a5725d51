using Hems.Files;

namespace Hems.Configuration;

/// <summary>What a level of a SIMPLE event means here.</summary>
internal enum SimpleAction
{
    None,
    Release,
    Force,
    Limit,
    Block,
}

/// <summary>A class and not a record, so that nothing ever prints the secret.</summary>
internal sealed class VenSettings
{
    /// <summary>Ends in a slash.</summary>
    public required Uri Url { get; init; }

    public bool Is31 { get; init; }

    /// <summary>Null asks the server itself.</summary>
    public Uri? TokenUrl { get; init; }

    public string? ClientId { get; init; }

    public string? ClientSecret { get; init; }

    public string? Scope { get; init; }

    public string? ProgramId { get; init; }

    public required string Name { get; init; }

    /// <summary>Those that mean this home, beside its name and what a 3.1 server has granted.</summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    public TimeSpan Poll { get; init; }

    public required IReadOnlyList<SimpleAction> Simple { get; init; }

    public static bool IsSafe(Uri url) => url.Scheme == "https" || (url.Scheme == "http" && url.IsLoopback);

    public static VenSettings Read(Section ven, string folder, string siteId)
    {
        const string Example = "https://vtn.example/openadr3/3.1.0";
        var url = LiveKeys.Address(ven, "url", Example, "http", "https")
            ?? ven.Missing("url", new Uri(Example), Example);
        var tokenUrl = LiveKeys.Address(ven, "token_url", "https://login.example/oauth/token", "http", "https");
        var (id, secret) = (ven.Text("client_id"), ven.Secret("client_secret", folder));
        var simple = ven.Texts("simple")
            .Select(word =>
                !word.Any(char.IsDigit) && Enum.TryParse<SimpleAction>(word, ignoreCase: true, out var action)
                    ? action
                    : throw ven.Wrong("simple", "none, release, force, limit or block for each level")
            )
            .ToList();
        ven.Check(IsSafe(url), "url", "off loopback, url must start with https.");
        ven.Check(tokenUrl is null || IsSafe(tokenUrl), "token_url", "off loopback, token_url must start with https.");
        ven.Check(tokenUrl is null || id is not null, "token_url", "token_url needs client_id and client_secret.");
        ven.Check(id is null == secret is null, "client_id", "client_id and client_secret go together. Add the other.");
        ven.Check(simple.Count is 0 or 4, "simple", "simple lists the four levels, as in [none, limit, limit, block].");
        return new VenSettings
        {
            Url = new Uri($"{url.GetLeftPart(UriPartial.Path).TrimEnd('/')}/"),
            Is31 = ven.Word("version", "3.0", "3.1") != "3.0",
            TokenUrl = tokenUrl,
            ClientId = id,
            ClientSecret = secret,
            Scope = ven.Text("scope"),
            ProgramId = ven.Text("program_id"),
            Name = ven.Text("ven_name") ?? siteId,
            Targets = ven.Texts("targets"),
            Poll = TimeSpan.FromSeconds(ven.Number("poll_seconds", 1, 3600) ?? 60),
            Simple =
                simple.Count == 4
                    ? simple
                    : [SimpleAction.None, SimpleAction.Limit, SimpleAction.Limit, SimpleAction.Block],
        };
    }
}
