using Hems.Forecast.Files;

namespace Hems.Configuration;

/// <summary>One source of weather or prices, with the keys that its kind has.</summary>
internal sealed class ProviderSettings(string kind)
{
    public const string HomeAssistant = "home-assistant";
    public const string TibberAction = "tibber.get_prices";

    public string Kind => kind;

    /// <summary>Replaces the service's scheme, host and port.</summary>
    public Uri? Origin { get; init; }

    /// <summary>The bidding zone, as the service names it.</summary>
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
}
