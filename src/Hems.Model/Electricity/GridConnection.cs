using NodaTime;

namespace Hems.Model.Electricity;

public sealed record GridConnection
{
    public double? MaxImportKw { get; init; }

    /// <summary>There is no grid. What the site cannot supply goes unserved, and what it cannot use is curtailed.</summary>
    public bool IsIsland => MaxImportKw == 0;

    public double? MaxExportKw { get; init; }

    public double Co2GPerKwh { get; init; } = 380;

    /// <summary>Whether the inverter can be told to stop exporting while export costs money.</summary>
    public bool CanCurtail { get; init; } = true;

    /// <summary>The § 14a budget, where the operator has named one.</summary>
    public double? MinimumPowerKw { get; init; }

    /// <summary>After a block or limit, the load waits for a random part of this, and then takes this long to return.</summary>
    public Duration ReturnTime { get; init; } = Duration.FromMinutes(10);
}
