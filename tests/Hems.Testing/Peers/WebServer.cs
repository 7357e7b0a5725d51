using System.Collections.Concurrent;
using System.Net;
using System.Text;
using System.Text.Json;

namespace Hems.Testing.Peers;

/// <summary>An HTTP server on loopback that answers with whatever a function returns.</summary>
public sealed class WebServer : IDisposable
{
    private readonly HttpListener listener = new();

    public WebServer(Func<Uri, (int Status, string Body)> answer)
        : this((request, _) => answer(request.Url!)) { }

    /// <param name="answer">May set the response's headers. With status 0, the client is left waiting.</param>
    public WebServer(Func<HttpListenerRequest, HttpListenerResponse, (int Status, string Body)> answer)
    {
        listener.Prefixes.Add(Url.ToString());
        listener.Start();
        _ = ServeAsync(answer);
    }

    public Uri Url { get; } = new($"http://127.0.0.1:{Loopback.FreePort()}/");

    public ConcurrentQueue<Uri> Requests { get; } = [];

    /// <summary>Open-Meteo and Energy-Charts, for days that are all alike: 5 °C, dark, and 100 EUR/MWh.</summary>
    public static WebServer SteadyForecasts() =>
        new(url =>
        {
            var midnight = new DateTimeOffset(DateTime.UtcNow.Date, TimeSpan.Zero).ToUnixTimeSeconds();
            var times = Enumerable.Range(0, 120).Select(hour => midnight + (3600L * hour)).ToArray();
            object reply =
                url.AbsolutePath == "/price"
                    ? new
                    {
                        unix_seconds = times[..48],
                        price = times[..48].Select(_ => 100.0),
                        unit = "EUR/MWh",
                    }
                    : new
                    {
                        hourly = new
                        {
                            time = times,
                            temperature_2m = times.Select(_ => 5.0),
                            shortwave_radiation = times.Select(_ => 0.0),
                        },
                    };
            return (200, JsonSerializer.Serialize(reply));
        });

    public void Dispose() => listener.Close();

    private async Task ServeAsync(Func<HttpListenerRequest, HttpListenerResponse, (int Status, string Body)> answer)
    {
        while (listener.IsListening)
        {
            var context = await listener.GetContextAsync().ConfigureAwait(false);
            Requests.Enqueue(context.Request.Url!);
            if (answer(context.Request, context.Response) is ( > 0 and var status, var body))
            {
                context.Response.StatusCode = status;
                try
                {
                    context.Response.Close(Encoding.UTF8.GetBytes(body), willBlock: true);
                }
                catch (HttpListenerException)
                {
                    // The client has hung up.
                }
            }
        }
    }
}
