namespace Hems.Model.Electricity;

public sealed record GridConnection
{
    public double? MaxImportKw { get; init; }

    public double? MaxExportKw { get; init; }

    public double Co2GPerKwh { get; init; } = 380;

    /// <summary>Whether the inverter can be told to stop exporting while export costs money.</summary>
    public bool CanCurtail { get; init; } = true;
}
