using Hems.Files;
using Hems.Forecast.Files.Replies;
using Hems.Forecast.Files.Tables;
using Hems.Model;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Files;

/// <param name="Name">The canonical one.</param>
/// <param name="Header">What the file calls it.</param>
/// <param name="Unit">The file's. The series has the canonical one.</param>
public sealed record DataColumn(string Name, string Header, string Unit, TimeSeries Series);

/// <summary>How a file was read.</summary>
public record DataFile(Coverage Coverage, IReadOnlyList<string> Warnings)
{
    public const int MostMegabytes = 64;

    public string Format { get; init; } = "";

    public IReadOnlyList<DataColumn> Columns { get; init; } = [];

    /// <summary>A whole year that stands for any year.</summary>
    public bool IsTypical { get; init; }

    /// <summary>Use that is scaled to 1000 kWh a year.</summary>
    public bool IsPerYearlyMwh { get; init; }

    /// <summary>Prices with all fees and taxes.</summary>
    public bool IsAllIn { get; init; }

    public double? Longitude { get; init; }

    /// <summary>The conditions of <c>--where</c> whose columns the file has.</summary>
    internal IReadOnlyList<RowCondition> ChosenBy { get; init; } = [];

    /// <summary>The file's stamps end their interval. Those of its series start it, as always.</summary>
    internal bool StampsEnd { get; init; }

    public static DataFile<Weather> Weather(string path, ReadOptions? options = null) =>
        Weather(path, Bytes(path), options);

    public static DataFile<SpotPrices> Prices(string path, ReadOptions? options = null) =>
        Prices(path, Bytes(path), options);

    /// <summary>Without a hot-water column, the site's built-in profile stands in.</summary>
    public static DataFile<Usage> Household(string path, ReadOptions? options = null) =>
        Read(
            path,
            Bytes(path),
            Quantity.OfHousehold,
            options,
            file => new Usage(file["load_kw"]!, file["hot_water_kw"])
        );

    /// <summary>A building's measurements. Its series keep their gaps, as NaN.</summary>
    public static DataFile Log(string path, ReadOptions? options = null) =>
        Read(path, Bytes(path), Quantity.OfLog, options, file => file.Columns);

    /// <summary>What the grid's electricity emits, in g/kWh.</summary>
    public static DataFile<TimeSeries> Co2(string path, ReadOptions? options = null) =>
        Read(path, Bytes(path), Quantity.OfCo2, options, file => file["co2_g_kwh"]!);

    public TimeSeries? this[string name] => Columns.FirstOrDefault(column => column.Name == name)?.Series;

    internal static DataFile<MeterReadings> Meter(string path, ReadOptions options) =>
        Read(
            path,
            Bytes(path),
            Quantity.OfMeter,
            options,
            file => new MeterReadings(file[Quantity.Import.Name]!)
            {
                ExportKw = file[Quantity.Export.Name]?.Select((_, kw) => Math.Abs(kw)),
                PvKw = file[Quantity.Pv.Name],
                HeatPumpKw = file["heat_pump_kw"],
                BatteryKw = file["battery_kw"],
                LoadsKw = file["loads_kw"],
            }
        );

    /// <summary>For portals that give a meter's export in a file of its own.</summary>
    internal static DataFile<TimeSeries> Export(string path, ReadOptions options) =>
        Read(
            path,
            Bytes(path),
            Quantity.OfExport,
            options,
            file => file.Columns[0].Series.Select((_, kw) => Math.Abs(kw))
        );

    internal static DataFile<TimeSeries> Pv(string path, ReadOptions options) =>
        Read(path, Bytes(path), Quantity.OfPv, options, file => file.Columns[0].Series);

    internal static DataFile<Weather> Weather(string name, ArraySegment<byte> bytes, ReadOptions? options) =>
        Read(
            name,
            bytes,
            Quantity.OfWeather,
            options,
            file => new Weather(file["temp_c"]!)
            {
                GhiWM2 = file["ghi_w_m2"],
                DhiWM2 = file["dhi_w_m2"],
                WindMS = file["wind_m_s"],
                CloudPct = file["cloud_pct"],
                DewPointC = file["dew_point_c"],
            }
        );

    internal static DataFile<SpotPrices> Prices(string name, ArraySegment<byte> bytes, ReadOptions? options) =>
        Read(
            name,
            bytes,
            Quantity.OfPrices,
            options,
            file => new SpotPrices(file["price_eur_mwh"]!)
            {
                IsAllIn = file.IsAllIn,
                Currency = PriceCurrency.Of(file, options),
            }
        );

    internal static SpotPrices Prices(RawTable table, ReadOptions options) =>
        new(new Regular(table, Quantity.OfPrices, options).Read()[Quantity.Price.Name]!);

    private static ArraySegment<byte> Bytes(string path) => TextFile.Bytes(path, MostMegabytes);

    private static DataFile<T> Read<T>(
        string name,
        ArraySegment<byte> bytes,
        Quantity[] quantities,
        ReadOptions? options,
        Func<DataFile, T> assemble
    )
    {
        options ??= new();
        var text = Workbook.Is(bytes) ? Workbook.ToText(name, bytes) : TextFile.Decode(name, bytes);
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException($"{name}:1", "this is empty. Save or export it again.");
        }

        var table = Reply.Read(name, text, quantities, options) ?? Table.Read(name, text, quantities, options);
        if (!options.IsOneOfSeveral && options.Where.Except(table.ChosenBy).Any())
        {
            throw new InputException(
                name,
                $"a file of the format {table.Format} has no rows to choose. Leave out --where."
            );
        }

        if (options.Stamps is not null && !table.Format.StartsWith("table", StringComparison.Ordinal))
        {
            table.Warn($"the format {table.Format} says what its stamps mean, so --stamps was not used.");
        }

        return new DataFile<T>(new Regular(table, quantities, options).Read(), assemble);
    }
}

/// <summary>A file of any format, as regular series.</summary>
public sealed record DataFile<T> : DataFile
{
    private readonly Func<DataFile, T> assemble;

    internal DataFile(DataFile file, Func<DataFile, T> assemble)
        : base(file) => (this.assemble, Content) = (assemble, assemble(file));

    public T Content { get; }

    /// <summary>A typical year laid over a period, and any other file as it is.</summary>
    public DataFile<T> Over(Interval period)
    {
        if (!IsTypical)
        {
            return this;
        }

        var mapped = Map(series => TypicalYear.Onto(series, period, keepsWeekdays: Content is Usage));
        return mapped with
        {
            IsTypical = false,
            Coverage = Coverage with { Start = mapped.Columns[0].Series.Start, End = mapped.Columns[0].Series.End },
        };
    }

    /// <summary>A standard profile scaled to a home's use, and any other file as it is.</summary>
    public DataFile<T> For(double yearlyKwh) =>
        IsPerYearlyMwh
            ? Map(series => series.Select((_, kw) => kw * yearlyKwh / 1000)) with
            {
                IsPerYearlyMwh = false,
            }
            : this;

    private DataFile<T> Map(Func<TimeSeries, TimeSeries> change) =>
        new(
            this with
            {
                Columns = [.. Columns.Select(column => column with { Series = change(column.Series) })],
            },
            assemble
        );
}
