using System.Globalization;
using System.Net;
using System.Text.Json;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Setup;

/// <summary>A sonnenBatterie's JSON API, in a home that uses 500 W under 1500 W of PV.</summary>
internal sealed class SonnenBattery : IDisposable
{
    public const string Token = "sonnen-token-0123";

    private const int SurplusW = 1000;

    private readonly WebServer server;
    private volatile string mode = "2";
    private int setChargeW;

    public SonnenBattery() =>
        server = new((request, _) => request.Headers["Auth-Token"] == Token ? Answer(request) : (401, ""));

    public Uri Url => server.Url;

    public bool MeterIsReversed { get; set; }

    public bool IsManual => mode == "1";

    public void Dispose() => server.Dispose();

    private (int, string) Answer(HttpListenerRequest request)
    {
        switch (request.Url!.AbsolutePath.Split('/')[3..])
        {
            case ["status"]:
                var chargeW = IsManual ? setChargeW : SurplusW;
                var feedInW = (MeterIsReversed ? -1 : 1) * (SurplusW - chargeW);
                return (
                    200,
                    $$"""{"USOC": 55, "Pac_total_W": {{-chargeW}}, "Production_W": 1500, "GridFeedIn_W": {{feedInW}}}"""
                );
            case ["configurations"]:
                if (request.HttpMethod == "PUT")
                {
                    mode =
                        $"{JsonElement.Parse(new StreamReader(request.InputStream).ReadToEnd()).GetProperty("EM_OperatingMode")}";
                }

                return (200, $$"""{"EM_OperatingMode": "{{mode}}"}""");
            case ["setpoint", var direction, var watts]:
                setChargeW = int.Parse(watts, CultureInfo.InvariantCulture) * (direction == "charge" ? 1 : -1);
                return (201, "true");
            default:
                return (404, "");
        }
    }
}
