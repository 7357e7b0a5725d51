using System.Net;
using System.Text.Json;

namespace Hems.Forecast.Providers;

/// <summary>Fetches JSON within limits of time, size and nesting.</summary>
public static class JsonService
{
    private const int MostBytes = 4 * 1024 * 1024;

    public static HttpClient CreateClient()
    {
        var handler = new SocketsHttpHandler
        {
            AutomaticDecompression = DecompressionMethods.All,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        };
        var client = new HttpClient(handler)
        {
            Timeout = TimeSpan.FromSeconds(30),
            MaxResponseContentBufferSize = MostBytes,
        };
        client.DefaultRequestHeaders.UserAgent.ParseAdd(
            $"Hems/{typeof(JsonService).Assembly.GetName().Version?.ToString(3)}"
        );
        return client;
    }

    internal static async Task<T> GetAsync<T>(
        HttpClient client,
        Uri url,
        Func<JsonElement, T> read,
        CancellationToken cancellation
    )
    {
        try
        {
            using var response = await client.GetAsync(url, cancellation);
            return response.IsSuccessStatusCode
                ? Parse(await response.Content.ReadAsByteArrayAsync(cancellation), read)
                : throw new ProviderException($"it answered with status {(int)response.StatusCode}");
        }
        catch (Exception error) when (error is HttpRequestException or IOException or InvalidDataException)
        {
            throw new ProviderException(error.Message, error);
        }
        catch (OperationCanceledException error) when (!cancellation.IsCancellationRequested)
        {
            throw new ProviderException("it did not answer in time", error);
        }
    }

    internal static T Parse<T>(byte[] body, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(body, new JsonDocumentOptions { MaxDepth = 16 });
            return read(document.RootElement);
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentException
                        or OverflowException
            )
        {
            throw new ProviderException("its reply is not in the documented form", error);
        }
    }

    /// <summary>NaN stands for null.</summary>
    internal static double[] Numbers(this JsonElement array) =>
        [
            .. array
                .EnumerateArray()
                .Select(item => item.ValueKind == JsonValueKind.Null ? double.NaN : item.GetDouble()),
        ];
}
