using System.Text.Json;
using Hems.Files;
using Hems.Model.Loads;

namespace Hems.Runtime.Ocpp;

/// <summary>One entry of <c>MeterValues</c>, in our units.</summary>
internal readonly record struct MeterSample(double? Kw, double? Kwh, double? Soc)
{
    public const string Power = "Power.Active.Import";
    public const string Energy = "Energy.Active.Import.Register";
    public const string Current = "Current.Import";
    public const string Voltage = "Voltage";
    public const string Charge = "SoC";

    private static readonly string[] Lines = ["L1", "L2", "L3"];

    public static MeterSample Of(JsonElement entry)
    {
        var values = new Dictionary<(string Measurand, string? Line), double>();
        foreach (var sampled in entry.Items("sampledValue"))
        {
            if (sampled.Text("format") != "SignedData" && Typed.Number(sampled.Text("value")) is { } value)
            {
                var line = sampled.Text("phase")?.Replace("-N", "", StringComparison.Ordinal);
                var isKilo = sampled.Text("unit") is ['k' or 'K', ..];
                values[(sampled.Text("measurand") ?? Energy, line is "" ? null : line)] = isKilo ? 1000 * value : value;
            }
        }

        double? One(string measurand, string? line) =>
            values.TryGetValue((measurand, line), out var value) ? value : null;
        static double? Sum(Func<string, double?> of) => Lines.Any(line => of(line) is not null) ? Lines.Sum(of) : null;
        double? Total(string measurand) => One(measurand, null) ?? Sum(line => One(measurand, line));
        var watts = Total(Power) ?? Sum(line => One(Current, line) * (One(Voltage, line) ?? 1000 * Car.KwPerAmp));

        // A charger that does not know the charge says 0.
        return new(
            watts / 1000,
            Total(Energy) / 1000,
            One(Charge, null) is > 0 and <= 100 and var pct ? pct / 100 : null
        );
    }
}
