using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Hems.Controller.Tests.Rig;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

public sealed class NotifyServiceTests : RigTests
{
    private const string Token = "installer-0123456789";

    [Fact]
    public async Task The_installers_test_and_a_lost_device_reach_the_webhook_once_despite_a_restart()
    {
        var heard = new ConcurrentQueue<string>();
        using var webhook = new WebServer(
            (request, _) =>
            {
                var body = JsonNode.Parse(request.InputStream)!;
                heard.Enqueue($"{body["event"]} {body["part"]} {request.Headers["Authorization"]}");
                return (200, "");
            }
        );
        var port = Loopback.FreePort();
        Rig.Assignments.Add($"web={{listen: \"127.0.0.1:{port}\", installer_token: {Token}}}");
        Rig.Assignments.Add($"notify={{webhook: \"{webhook.Url}\", token: word}}");
        await Rig.StartAsync();
        await Rig.Service.UntilAsync(() => Loopback.IsListening(port));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Authorization = new("Bearer", Token);

        using var reply = await http.PutAsync(new Uri($"http://127.0.0.1:{port}/api/installer/notify/test"), null);
        Rig.Links["relays"].Fault = LinkFault.Down;
        await Rig.UntilAsync("relays", mostHours: 0.2);
        await Rig.PassAsync(0.05);
        await Rig.StartAsync();
        await Rig.UntilAsync("relays", mostHours: 0.2);
        await Rig.PassAsync(0.05);
        Rig.Links["relays"].Fault = LinkFault.None;
        await Rig.PassAsync(0.2);

        Assert.Equal("""[{"target":"notify 1","sent":true,"reason":null}]""", await reply.Content.ReadAsStringAsync());
        Assert.Equal(["test  Bearer word", "started relays Bearer word", "ended relays Bearer word"], heard);
    }
}
