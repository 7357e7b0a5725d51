using System.Net.Http.Headers;
using System.Text.Json;
using Hems.Controller.Demo;
using Hems.Controller.Tests.Rig;
using Hems.Model.Control;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Residents;

/// <summary>
/// One running home with a car and a dishwasher, a day and a half old, and one Chromium. Its tests run one after the
/// other, and each starts without wishes.
/// </summary>
public sealed class SharedHome : IAsyncLifetime, IDisposable
{
    public const string Token = "resident-0123456789";

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private PuppeteerSharp.IBrowser? chromium;

    public int Port { get; } = Loopback.FreePort();

    internal FaultRig Rig { get; } = new(equipment: [DemoSite.Car, LoadWishTests.Loads]);

    public async Task InitializeAsync()
    {
        http.BaseAddress = new Uri($"http://127.0.0.1:{Port}/api/");
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", Token);
        Rig.Assignments.AddRange([
            $"web={{listen: \"127.0.0.1:{Port}\", resident_token: {Token}}}",
            "outputs={dishwasher: {mqtt: home/dishwasher}}",
            "site.label=Lindenweg 4",
            "zones.0.label=Living room",
        ]);
        await Rig.StartAsync();
        await Rig.Service.UntilAsync(() => Loopback.IsListening(Port));
        await Rig.PassAsync(34);
    }

    /// <summary>A step also ends the waits of the rate limits.</summary>
    public async Task ResetAsync()
    {
        Rig.Shared.Wishes = Wishes.None;
        Rig.Shared.Changed();
        await Rig.Service.SettleAsync();
        await Rig.StepAsync();
    }

    public async Task DisposeAsync()
    {
        await (chromium?.DisposeAsync() ?? default);
        await Rig.DisposeAsync();
    }

    public void Dispose() => http.Dispose();

    /// <summary>A browser with a storage of its own.</summary>
    /// <param name="prepare">A script that runs before the page's.</param>
    internal async Task<Browser> PhoneAsync(int width = 390, string language = "en", string prepare = "", int port = 0)
    {
        chromium ??= await Browser.LaunchAsync();
        return await Browser.OpenInAsync(
            chromium,
            $"http://127.0.0.1:{(port > 0 ? port : Port)}/#token={Token}",
            width,
            $"if (location.host) {{ localStorage.language = '{language}'; {prepare} }}"
        );
    }

    internal async Task<JsonElement> ReadAsync(string path) => (await SendAsync(path, null)).Body;

    internal async Task<Answer> SendAsync(string path, string? body, string? ifMatch = null)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Put, path);
        request.Content = body is null ? null : new StringContent(body);
        _ = ifMatch is not null && request.Headers.TryAddWithoutValidation("If-Match", ifMatch);
        using var response = await http.SendAsync(request);
        return new(
            (int)response.StatusCode,
            JsonElement.Parse(await response.Content.ReadAsStringAsync()),
            response.Headers.ToDictionary(header => header.Key, header => header.Value.First())
        );
    }

    internal sealed record Answer(int Status, JsonElement Body, Dictionary<string, string> Headers);
}

[CollectionDefinition(nameof(SharedHome))]
public sealed class SharedHomeDefinition : ICollectionFixture<SharedHome>;
