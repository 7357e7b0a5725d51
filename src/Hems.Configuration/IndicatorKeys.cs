using Hems.Files;
using Hems.Model.Sites;

namespace Hems.Configuration;

internal static class IndicatorKeys
{
    public static IndicatorSettings Read(Section indicators)
    {
        var usual = new IndicatorSettings();
        return new IndicatorSettings
        {
            OverheatingC = indicators.Number("overheating_c", 20, 40) ?? usual.OverheatingC,
            Weights = indicators.Child("wmi_weights", Weights) ?? usual.Weights,
        };
    }

    private static MatchingWeights Weights(Section weights)
    {
        double Of(string index) => weights.Number(index, 0, 100) ?? 1;
        return new MatchingWeights(
            Of("oef_electricity"),
            Of("oem_electricity"),
            Of("oef_heat"),
            Of("oem_heat"),
            Of("oef_cold"),
            Of("oem_cold")
        );
    }
}
