using Hems.Files;
using Hems.Forecast.Files.Replies;
using Hems.Model.Series;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Providers;

/// <summary>Day-ahead prices from the ENTSO-E Transparency Platform.</summary>
/// <param name="area">The EIC code of the bidding zone.</param>
public sealed class Entsoe(WebService service, string area)
    : MarketProvider(service, "entsoe", Duration.FromSeconds(30), longestDays: 31)
{
    public static IReadOnlyDictionary<string, string> Areas { get; } =
        new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase)
        {
            ["DE-LU"] = "10Y1001A1001A82H",
            ["AT"] = "10YAT-APG------L",
            ["CH"] = "10YCH-SWISSGRIDZ",
            ["NL"] = "10YNL----------L",
            ["BE"] = "10YBE----------2",
            ["FR"] = "10YFR-RTE------C",
            ["DK1"] = "10YDK-1--------W",
            ["DK2"] = "10YDK-2--------M",
            ["FI"] = "10YFI-1--------U",
            ["NO1"] = "10YNO-1--------2",
            ["SE3"] = "10Y1001A1001A46L",
            ["SE4"] = "10Y1001A1001A47J",
            ["PL"] = "10YPL-AREA-----S",
            ["CZ"] = "10YCZ-CEPS-----N",
            ["ES"] = "10YES-REE------0",
        };

    private protected override HttpRequestMessage Request(Interval period) =>
        Service.Get(
            "web-api.tp.entsoe.eu",
            $"/api?securityToken={Uri.EscapeDataString(Service.Secret ?? "")}&documentType=A44&contract_MarketAgreement.type=A01"
                + $"&in_Domain={Uri.EscapeDataString(area)}&out_Domain={Uri.EscapeDataString(area)}"
                + Invariant($"&periodStart={period.Start:uuuuMMddHHmm}&periodEnd={period.End:uuuuMMddHHmm}")
        );

    private protected override SpotPrices Latest(byte[] body, Instant now) =>
        base.Latest(body, now) with
        {
            ProvisionalFrom = EntsoeDocument.ProvisionalFrom(TextFile.Decode("", body).TrimStart()),
        };
}
