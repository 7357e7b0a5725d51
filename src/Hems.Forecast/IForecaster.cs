using Hems.Model.Control;
using Hems.Model.Planning;
using NodaTime;

namespace Hems.Forecast;

public interface IForecaster
{
    /// <summary>The horizon from the step that holds <paramref name="now"/>, or null if too little is known.</summary>
    SiteForecast? At(Instant now);

    void Record(UsageSample sample);
}
