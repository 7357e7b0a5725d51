using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>An outside service for weather or prices.</summary>
public interface IProvider<T>
{
    string Name { get; }

    /// <exception cref="ProviderException">For any failure of the service, the network or the reply.</exception>
    Task<T> FetchAsync(Instant now, CancellationToken cancellation);
}

public sealed class ProviderException(string message, Exception? cause = null) : Exception(message, cause);
