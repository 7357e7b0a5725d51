using Hems.Forecast.Files;

namespace Hems.Configuration;

/// <summary>One source of weather or prices, with the keys that its kind has.</summary>
internal sealed record ProviderSettings(string Kind)
{
    public const string HomeAssistant = "home-assistant";
    public const string TibberAction = "tibber.get_prices";

    /// <summary>Replaces the service's scheme, host and port.</summary>
    public Uri? Origin { get; init; }

    /// <summary>The bidding zone, region or country, as the service names it.</summary>
    public string? Zone { get; init; }

    public string? Token { get; init; }

    public string? Contact { get; init; }

    public string? HomeId { get; init; }

    public string? Path { get; init; }

    public string? Topic { get; init; }

    /// <summary>Null where Home Assistant is asked through Tibber's action.</summary>
    public string? Entity { get; init; }

    /// <summary>The names of the lists of prices: the entity's attributes, or the home at Tibber.</summary>
    public IReadOnlyList<string> Attributes { get; init; } = [];

    public ReadOptions Reading { get; init; } = new();

    public bool IsAllIn { get; init; }

    /// <summary>Of a file's or a message's prices, where the site file says it.</summary>
    public string? Currency { get; init; }

    public string? Product { get; init; }

    /// <summary>Null unless the supplier's own rate for export is wanted.</summary>
    public string? ExportProduct { get; init; }

    /// <summary>Solcast's rooftop sites.</summary>
    public IReadOnlyList<string> Sites { get; init; } = [];

    public int RequestsPerDay { get; init; }

    /// <summary>Without the token.</summary>
    public override string ToString() => Kind;
}
