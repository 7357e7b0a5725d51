using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>What another program has put in a file or sent as a message, in any format that a file may have.</summary>
/// <param name="content">Null while there is none.</param>
public sealed class LocalProvider<T>(string name, Func<byte[]?> content, Func<byte[], Instant, T> read) : IProvider<T>
{
    public string Name => name;

    public Duration Pace => Duration.FromSeconds(10);

    public bool IsLocal => true;

    public Task<T> FetchAsync(Instant now, CancellationToken cancellation)
    {
        try
        {
            return Task.FromResult(read(content() ?? throw new ProviderException("nothing has come yet"), now));
        }
        catch (InputException error)
        {
            throw new ProviderException(error.Message, error);
        }
    }
}
