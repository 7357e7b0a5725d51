using System.Text.Json.Serialization;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Model.Electricity;

public sealed record GridConnection
{
    public double? MaxImportKw { get; init; }

    /// <summary>There is no grid. What the site cannot supply goes unserved, and the surplus is curtailed.</summary>
    public bool IsIsland => MaxImportKw == 0;

    public double? MaxExportKw { get; init; }

    public double Co2GPerKwh { get; init; } = 380;

    /// <summary>From January, in place of <see cref="Co2GPerKwh"/>.</summary>
    public IReadOnlyList<double>? Co2ByMonth { get; init; }

    /// <summary>From local midnight. Beside <see cref="Co2ByMonth"/>, it gives only the shape of the day.</summary>
    public IReadOnlyList<double>? Co2ByHour { get; init; }

    /// <summary>Factors from a data file, in place of all others.</summary>
    [JsonIgnore]
    public TimeSeries? Co2Series { get; init; }

    /// <summary>Whether the inverter can be told to stop exporting while export costs money.</summary>
    public bool CanCurtail { get; init; } = true;

    /// <summary>The § 14a budget, where the operator has named one.</summary>
    public double? MinimumPowerKw { get; init; }

    /// <summary>After a block or limit, the load waits for a random part of this, and then takes this long to return.</summary>
    public Duration ReturnTime { get; init; } = Duration.FromMinutes(10);

    /// <summary>The grams for each kWh that is imported in a step.</summary>
    public double Co2At(Instant from, Instant to, DateTimeZone zone)
    {
        if (Co2Series is not null || (Co2ByMonth is null && Co2ByHour is null))
        {
            return Co2Series?.Mean(from, to - from) ?? Co2GPerKwh;
        }

        var local = from.InZone(zone);
        var (month, hour) = (Co2ByMonth?[local.Month - 1], Co2ByHour?[local.Hour]);
        return (month * hour / Co2ByHour?.Average()) ?? month ?? hour ?? Co2GPerKwh;
    }
}
