using Hems.Runtime.State;

namespace Hems.Runtime;

/// <summary>For the providers that plans can do without.</summary>
internal static class ForecastAlarms
{
    public static readonly AlarmText NoPv = new(
        new("The forecast of solar power is missing.", "Die Prognose für den Sonnenstrom fehlt."),
        new(
            "Hems works it out from the weather for now. If this stays, tell your installer.",
            "Hems berechnet sie vorerst aus dem Wetter. Bleibt das so, sagen Sie es Ihrem Installateur."
        )
    );

    public static readonly AlarmText NoCo2 = new(
        new("The forecast of the grid's CO₂ is missing.", "Die CO₂-Prognose für den Netzstrom fehlt."),
        new(
            "Hems plans with earlier figures for now. If this stays, tell your installer.",
            "Hems plant vorerst mit früheren Werten. Bleibt das so, sagen Sie es Ihrem Installateur."
        )
    );

    public static readonly AlarmText NoRate = new(
        new("Today's exchange rate is missing.", "Der heutige Wechselkurs fehlt."),
        new(
            "Prices may be off by a few percent, and heating goes on as planned. If this stays, tell your installer.",
            "Die Preise können um einige Prozent abweichen, geheizt wird wie geplant. Bleibt das so, sagen Sie es "
                + "Ihrem Installateur."
        )
    );
}
