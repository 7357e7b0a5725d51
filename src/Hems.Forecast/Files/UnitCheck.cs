using Hems.Files;
using Hems.Model;
using static System.FormattableString;

namespace Hems.Forecast.Files;

/// <summary>Finds a column's unit, and catches values that are in another.</summary>
internal sealed class UnitCheck(RawTable table, RawColumn column, Quantity quantity, ReadOptions options)
{
    private readonly string? given = options.Units.GetValueOrDefault(quantity.Name);

    public Unit Unit =>
        given is null
            ? column.Unit ?? quantity.Units[0]
            : Unit.Find(quantity.Units, given)
                ?? throw new InputException(
                    "--unit",
                    $"{Typed.Quote(given)} is not a unit of {quantity.Name}. {quantity.HowToStateUnit()}"
                );

    /// <summary>Refuses the first value out of range, or takes a few as missing.</summary>
    public void Range(double[] values, RowGrid grid, bool dropsOutliers)
    {
        bool IsWrong(double value) => !double.IsNaN(value) && !quantity.Allows(value);
        var (first, count) = (Array.FindIndex(values, IsWrong), values.Count(IsWrong));
        if (count > (dropsOutliers ? values.Count(double.IsFinite) / 10 : 0))
        {
            throw table.Refusal(
                grid.RowAt(first),
                Invariant(
                    $"{quantity.Name} is {values[first]:G6}; expected {quantity.Least} to {quantity.Most}. {Advice(values[first])}"
                )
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
        if (given is not null || column is { Unit: not null, UnitIsInName: false })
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
            "load_kw" or "hot_water_kw" => (mean > 60, mean > 15),
            "heat_kw" or "heat_pump_kw" => (mean > 300, false),
            "humidity_pct" => (mean <= 1 && values.Any(double.IsFinite), false),
            "co2_g_kwh" => (mean is > 0 and < 2, false),
            _ => (false, false),
        };
        var doubt = Invariant($"the mean of {quantity.Name} is {mean:G3}. {Advice(mean)}");
        if (refused)
        {
            throw table.Refusal(grid.Rows[0], doubt);
        }

        if (doubted)
        {
            table.Warn(doubt);
        }
    }

    private string Advice(double value)
    {
        string Ask(string name, string unit) => $"Is it in {name}? {quantity.HowToStateUnit(unit)}";
        return value switch
        {
            > 200 when quantity.Units == Unit.Temperatures => Ask("kelvin", "K"),
            _ when quantity.Units == Unit.Temperatures => Ask("Fahrenheit", "F"),
            > -100 and < 1 when quantity.Units == Unit.Prices => Ask("EUR/kWh", "EUR/kWh"),
            >= 1 and < 100 when quantity.Units == Unit.Prices => Ask("ct/kWh", "ct/kWh"),
            > 0 and < 2 when quantity.Units == Unit.Emissions => Ask("kg/kWh", "kg/kWh"),
            > 0 when quantity.Units == Unit.Powers => Ask("W", "W"),
            _ => quantity.HowToStateUnit(),
        };
    }
}
