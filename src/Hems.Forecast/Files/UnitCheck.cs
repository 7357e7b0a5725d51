using Hems.Files;
using Hems.Forecast.Files.Replies;
using Hems.Forecast.Files.Tables;
using Hems.Model;
using static System.FormattableString;

namespace Hems.Forecast.Files;

/// <summary>Finds a column's unit, and catches values that are in another.</summary>
internal sealed class UnitCheck(
    RawTable table,
    RawColumn column,
    Quantity quantity,
    ReadOptions options,
    bool isCount = false
)
{
    private const double HoursPerYear = 8766;

    // From a single person's flat to a large house with a heat pump and two cars.
    private const double LeastYearlyKwh = 700;
    private const double UsualYearlyKwh = 4000;
    private const double MostYearlyKwh = 40_000;

    private readonly string? given = options.Units.GetValueOrDefault(quantity.Name);

    public Unit Unit =>
        given is null
            ? column.Unit ?? column.LikelyUnit ?? quantity.Units[0]
            : Unit.Find(quantity.Units, given)
                ?? throw new InputException(
                    "--unit",
                    $"{Typed.Quote(given)} is not a unit of {quantity.Name}. {quantity.HowToStateUnit()}"
                );

    /// <summary>Null where it can only be assumed.</summary>
    public Unit? Stated => given is null && column.Unit is null ? null : Unit;

    private bool IsSpeltOut => given is not null || column is { Unit: not null, UnitIsInName: false };

    /// <summary>Refuses the first value out of range, or takes a few as missing.</summary>
    public void Range(double[] values, RowGrid grid, bool dropsOutliers)
    {
        var factor = quantity == Quantity.Price ? PriceCurrency.RangeFactor(column, options) : 1;
        bool IsWrong(double value) => !double.IsNaN(value) && !quantity.Allows(value / factor);
        var (first, count) = (Array.FindIndex(values, IsWrong), values.Count(IsWrong));
        if (count > (dropsOutliers ? values.Count(double.IsFinite) / 10 : 0))
        {
            throw table.Refusal(
                grid.RowAt(first),
                Invariant($"{quantity.Name} is {values[first]:G6}; ")
                    + Invariant($"expected {quantity.Least * factor} to {quantity.Most * factor}. ")
                    + Advice(values[first], values, grid)
            );
        }

        for (var i = 0; count > 0 && i < values.Length; i++)
        {
            values[i] = IsWrong(values[i]) ? double.NaN : values[i];
        }
    }

    /// <summary>Some wrong units show only in the mean. A unit that is spelt out is believed.</summary>
    public void Level(double[] values, RowGrid grid)
    {
        if (IsSpeltOut)
        {
            return;
        }

        var mean = values
            .Where(double.IsFinite)
            .Select(value => quantity == Quantity.Price ? Math.Abs(value) : value)
            .DefaultIfEmpty()
            .Average();
        var isLong = grid.Step.TotalHours * values.Length >= 24;
        var (refused, doubted) = quantity.Name switch
        {
            "temp_c" or "outdoor_c" => (mean > 40, mean > 30),
            "price_eur_mwh" => (column.Unit is null ? mean < 45 : isLong && mean is > 0 and < 1, isLong && mean < 30),
            "load_kw" or "hot_water_kw" or "import_kw" or "export_kw" or "pv_kw" => (mean > 60, mean > 15),
            "heat_kw" or "heat_pump_kw" => (mean > 300, false),
            "humidity_pct" => (mean <= 1 && values.Any(double.IsFinite), false),
            "co2_g_kwh" => (mean is > 0 and < 2, false),
            _ => (false, false),
        };
        var doubt = Invariant($"the mean of {quantity.Name} is {mean:G3}. {Advice(mean, values, grid)}");
        if (refused)
        {
            throw table.Refusal(grid.Rows[0], doubt);
        }

        if (Stated is null && quantity.Flows.Length > 0)
        {
            table.Warn(Assumption(mean, grid));
        }
        else if (doubted)
        {
            table.Warn(doubt);
        }
        else if (Stated is null && column.LikelyUnit is not null && quantity == Quantity.Price)
        {
            table.Warn(
                $"no unit stands with {Files.Advice.Whole(column.Header)}, so its prices were taken to be for a MWh. "
                    + $"If they are cents or öre for a kWh, add --unit {quantity.Name}=ct/kWh."
            );
        }
    }

    private static string Yearly(double meanKw) => Invariant($"{meanKw * HoursPerYear:0} kWh a year");

    /// <summary>The mean that the same numbers would give in another unit.</summary>
    private double MeanIn(Unit other, double meanKw, RowGrid grid) =>
        other.Convert(meanKw / Unit.Convert(1, grid.MedianDistance / 3600.0), grid.MedianDistance / 3600.0);

    /// <summary>
    /// The units in which these numbers would be something else, the one nearest to a usual home first.
    /// </summary>
    private IEnumerable<Unit> OtherPowers(double meanKw, RowGrid grid) =>
        Unit
            .Powers.Where(other => other is { IsPerYearlyMwh: false, Scale: <= 1 } && (other.IsSum || !isCount))
            .Where(other => Math.Abs(MeanIn(other, 1, grid) - 1) > 1e-6)
            .OrderBy(other =>
                Math.Abs(Math.Log(MeanIn(other, Math.Abs(meanKw), grid) * HoursPerYear / UsualYearlyKwh))
            );

    private string Assumption(double meanKw, RowGrid grid)
    {
        var other = OtherPowers(meanKw, grid).First();
        var verdict = (meanKw * HoursPerYear) switch
        {
            < LeastYearlyKwh when quantity.Flows.Contains(Flow.Use) => ", which is too little for most homes",
            > MostYearlyKwh => ", which is too much for most homes",
            _ => "",
        };
        var otherKw = MeanIn(other, meanKw, grid);
        var remedy = Math.Abs(otherKw) * HoursPerYear is > LeastYearlyKwh / 10 and < MostYearlyKwh * 10
            ? $"If it is in {other.Name}, which makes {Yearly(otherKw)}, add --unit {quantity.Name}={other.Name}."
            : "If that is wrong, give the unit with --unit.";
        return $"no unit stands with {Files.Advice.Whole(column.Header)}, so {Unit.Name} was assumed. That makes "
            + $"{Yearly(meanKw)}{verdict}. {remedy}";
    }

    /// <summary>The mean tells a wrong unit from a single wrong value.</summary>
    private string PowerAdvice(double value, double meanKw, RowGrid grid)
    {
        if (value < 0 && quantity == Quantity.Load)
        {
            return "A load is never negative. If this is the grid's power, read the file as a meter's.";
        }

        if (value < 0 || (IsSpeltOut && meanKw < quantity.Most / 10))
        {
            return $"It was read in {Unit.Name}. Mend or remove this value.";
        }

        var smaller = Unit
            .Powers.Where(other => other is { Scale: < 1, IsPerYearlyMwh: false } && Unit.Scale == 1)
            .OrderBy(other => other.IsSum != Unit.IsSum)
            .ToList();
        if (smaller is not [var likely, var other])
        {
            return $"It was read in {Unit.Name}. Check that this is the right column.";
        }

        var years =
            quantity.Flows.Length > 0 && !isCount
                ? $" That makes {Yearly(MeanIn(likely, meanKw, grid))}, and {other.Name} makes "
                    + $"{Yearly(MeanIn(other, meanKw, grid))}."
                : "";
        return $"Is it in {likely.Name}?{years} {quantity.HowToStateUnit(likely.Name)}";
    }

    private string Advice(double value, double[] values, RowGrid grid)
    {
        if (quantity.Units == Unit.Powers)
        {
            return PowerAdvice(value, values.Where(double.IsFinite).Average(), grid);
        }

        string Ask(string name, string unit) => $"Is it in {name}? {quantity.HowToStateUnit(unit)}";
        var known = values.Where(double.IsFinite).ToList();
        if (
            quantity.Units == Unit.Temperatures
            && known.TrueForAll(double.IsInteger)
            && known.Exists(c => c > 130)
            && known.Exists(c => c < 220)
        )
        {
            return Ask("tenths of a degree", "0.1C");
        }

        return value switch
        {
            > 200 when quantity.Units == Unit.Temperatures => Ask("kelvin", "K"),
            _ when quantity.Units == Unit.Temperatures => Ask("Fahrenheit", "F"),
            > -100 and < 1 when quantity.Units == Unit.Prices => Ask("EUR/kWh", "EUR/kWh"),
            >= 1 and < 100 when quantity.Units == Unit.Prices => Ask("ct/kWh", "ct/kWh"),
            > 0 and < 2 when quantity.Units == Unit.Emissions => Ask("kg/kWh", "kg/kWh"),
            _ => quantity.HowToStateUnit(),
        };
    }
}
