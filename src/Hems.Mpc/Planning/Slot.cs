using System.Runtime.CompilerServices;
using Hems.Model.Control;
using Hems.Model.Planning;
using NodaTime;

namespace Hems.Mpc.Planning;

/// <summary>One step of the horizon while it is being planned.</summary>
internal struct Slot
{
    public Instant Start;
    public int Minutes;

    /// <summary>The forecast's steps that it covers.</summary>
    public Range Covers;
    public Outlook Outlook;
    public OperatingPoint Around;
    public Choices Choices;

    public readonly double Hours => Minutes / 60.0;

    public readonly Instant End => Start + Duration.FromMinutes(Minutes);

    /// <summary>Long enough for the compressor to heat the tank and the slab in turn.</summary>
    public readonly bool IsLong => Minutes > 30;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Mean(ReadOnlyMemory<double> series)
    {
        var sum = 0.0;
        foreach (var value in series.Span[Covers])
        {
            sum += value;
        }

        return sum / (Covers.End.Value - Covers.Start.Value);
    }
}

/// <summary>What is expected in a step, whatever the plan does.</summary>
internal struct Outlook
{
    public double OutdoorC,
        SolarGainKw,
        PvKw,
        HouseholdKw,
        DrawKw,
        ReserveKwh;
    public double ImportPrice,
        ExportPrice;
    public bool PriceEstimated,
        Surplus;

    /// <summary>PV beyond <see cref="PvKw"/>, which a hybrid inverter can give only to its battery.</summary>
    public double ClippedKw;

    /// <summary>The share of the step in which no operator blocks the heat pump.</summary>
    public double Available;

    /// <summary>The mean heat that the compressor may deliver.</summary>
    public double MostHeatKw;

    /// <summary>Its mean heat if it runs at its least for as long as it may.</summary>
    public double LeastHeatKw;

    /// <summary>What the unit's heating rod can add for the rooms.</summary>
    public double BackupKw;

    /// <summary>The part of the compressor's heat which the rooms or their store may get.</summary>
    public double MostSpaceKw;

    /// <summary>In the rooms, where the season cools and anything tells it.</summary>
    public double? DewPointC;

    /// <summary>From the connection and operators' limits. Infinite without any.</summary>
    public double MostImportKw,
        MostExportKw;

    /// <summary>The tariff's price at a heat pump's own meter, and what the objective charges there.</summary>
    public double? HeatPumpPrice,
        HeatPumpBuy;

    /// <summary>What the objective charges for a kWh of import, and credits for one of export.</summary>
    public double Buy,
        Sell;

    public readonly double SparePvKw => Math.Max(0, PvKw - HouseholdKw);

    public readonly double PriceOfHeating(double loadKw) => HeatPumpBuy ?? PriceOf(loadKw);

    /// <summary>The mean price of a load that nothing else competes with.</summary>
    public readonly double PriceOf(double loadKw) => Buy + ((Sell - Buy) * Math.Min(1, SparePvKw / loadKw));
}

/// <summary>The either-or decisions that a quadratic programme cannot make. Null leaves one open.</summary>
internal struct Choices
{
    public PowerRange? Heat,
        HotWater;

    /// <summary>The heat that is expected of the runs. Null while they are open.</summary>
    public double? HeatKw,
        HotWaterKw;

    /// <summary>Null unless the unit decides for itself when it runs.</summary>
    public UnitOrder? Order;

    /// <summary>Matters only where export pays more than import costs.</summary>
    public bool Exporting;
}

internal readonly record struct PowerRange(double MinKw, double MaxKw);
