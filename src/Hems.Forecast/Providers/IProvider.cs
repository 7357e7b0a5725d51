using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>A source of weather or prices.</summary>
public interface IProvider<T>
{
    string Name { get; }

    /// <summary>The least time between two requests.</summary>
    Duration Pace { get; }

    /// <summary>Asking burdens nobody else, and news may come at any time.</summary>
    bool IsLocal => false;

    /// <exception cref="ProviderException">For any failure of the service, the network or the reply.</exception>
    Task<T> FetchAsync(Instant now, CancellationToken cancellation);
}

/// <summary>A provider that also has past years.</summary>
public interface IArchive<T>
{
    /// <summary>The most that one request may ask for.</summary>
    Duration Longest { get; }

    /// <exception cref="ProviderException">For any failure of the service, the network or the reply.</exception>
    Task<T> FetchAsync(Interval period, CancellationToken cancellation);
}

public sealed class ProviderException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>How long the service has asked to be left alone.</summary>
    public Duration? RetryAfter { get; init; }
}
