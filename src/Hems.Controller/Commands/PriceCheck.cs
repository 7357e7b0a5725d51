using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Forecast.Providers;
using Hems.Runtime.HomeAssistant;
using Hems.Runtime.State;

namespace Hems.Controller.Commands;

/// <summary>Reads the prices of each entity that the site file names for them.</summary>
internal static class PriceCheck
{
    /// <returns>Whether each of them lists prices.</returns>
    public static async Task<bool> RunAsync(
        SiteFile file,
        Terminal terminal,
        FailureLines failures,
        CancellationToken cancellation
    )
    {
        var sound = true;
        foreach (var settings in file.Live.Prices.Where(each => each.Entity is not null))
        {
            terminal.Out.WriteLine($"prices from entity {settings.Entity}");
            try
            {
                var entity = new EntityPrices(file.Live.HomeAssistant!, settings, file.Site);
                var prices = await entity.FetchAsync(ServiceClock.Real.Now, cancellation);
                terminal.Out.WriteLine($"  {"known until",-20}{prices.PerMwh.End}");
            }
            catch (ProviderException error)
            {
                failures.Show($"{error.Message.TrimEnd('.')}.");
                sound = false;
            }
        }

        return sound;
    }
}
