using Hems.Configuration;
using Hems.Drivers.Sensors;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Heating;
using Hems.Model.Series;
using Hems.Runtime.HomeAssistant;
using NodaTime;

namespace Hems.Controller.Learning;

/// <summary>A zone's log from Home Assistant's history of the site's sensors, with a log file's columns.</summary>
internal sealed class HistoryLog
{
    public const string Name = "Home Assistant's history";

    private readonly SiteFile file;
    private readonly Interval period;
    private readonly Duration step;

    /// <summary>The sensor of each column.</summary>
    private readonly Dictionary<string, Sensor> sensors = [];

    /// <param name="period">In whole hours.</param>
    /// <exception cref="InputException">The site lacks an entity that the log needs.</exception>
    public HistoryLog(SiteFile file, int zone, Interval period)
    {
        this.file = file;
        this.period = period;
        step = file.Site.Control.Step;
        var name = file.Site.Zones[zone].Name;
        bool TakeOfZone(string reading) => Take(reading, $"{name}.{reading}") || (zone == 0 && Take(reading));
        if (!TakeOfZone("room_c"))
        {
            throw Lacks($"{name}.room_c");
        }

        TakeOfZone("slab_c");
        Take("outdoor_c");
        var hasOwnMeter = Take("heat_kw", $"{name}.heat_kw");
        if (!hasOwnMeter && file.Site.Zones.Count > 1)
        {
            throw Lacks($"{name}.heat_kw");
        }

        if (!hasOwnMeter && !TakeHeatPump())
        {
            throw Lacks("heat_kw", ", nor is thermal_kw or heat_pump_kw");
        }

        HasAllHeat = hasOwnMeter || Circuit.Of(file.Site, cools: false).IsPlain;
    }

    /// <summary>False where a buffer or a second source stands between the metered heat and the rooms.</summary>
    public bool HasAllHeat { get; }

    public bool HasOutdoorSensor => sensors.ContainsKey("outdoor_c");

    /// <param name="weather">For the sun, and for the outdoor temperature where no entity has it.</param>
    /// <returns>Its series span the whole period, with NaN for what is not known.</returns>
    public async Task<DataFile> ReadAsync(Weather? weather, CancellationToken cancellation)
    {
        var history = new SensorHistory(file.Live.HomeAssistant!, period, step);
        var (columns, warnings) = (new Dictionary<string, double[]>(), new List<string>());
        foreach (var (column, sensor) in sensors)
        {
            var means = await history.MeansAsync(sensor, cancellation);
            if (Array.Exists(means, double.IsFinite))
            {
                columns[column] = column is "room_c" or "slab_c" ? AtEnds(means) : means;
            }
            else if (IsNeeded(column) || (column == "outdoor_c" && weather is null))
            {
                throw new InputException(Name, $"{Empty(sensor)}. Check the id, its unit, and that it is recorded.");
            }
            else
            {
                warnings.Add($"{Name}: {Empty(sensor)}, so it is not used.");
            }
        }

        SplitHeat(columns, warnings);
        if (weather is not null)
        {
            var weatherC = Means(weather.TempC);
            var measuredC = columns.GetValueOrDefault("outdoor_c", weatherC);
            columns["outdoor_c"] = [.. measuredC.Select((c, i) => double.IsFinite(c) ? c : weatherC[i])];
        }

        if (weather?.GhiWM2 is { } ghi)
        {
            columns["ghi_w_m2"] = Means(ghi);
        }

        return new DataFile(new Coverage(Name, period.Start, period.End, 1, 1), warnings)
        {
            Columns = [.. columns.Select(each => new DataColumn(each.Key, "", "", new(period.Start, step, each.Value)))],
        };
    }

    private static string Empty(Sensor sensor) => $"{sensor.Reading} ({sensor.Source}) has no values in that time";

    /// <summary>A log's temperature is that at the step's end, which lies between two means.</summary>
    private static double[] AtEnds(double[] means) =>
        [.. means.Zip(means.Skip(1).Append(means[^1]), (mean, next) => (mean + next) / 2)];

    private double[] Means(TimeSeries series) =>
        [
            .. series
                .Resample(period.Start, step, (int)(period.Duration / step))
                .Select((mean, i) => (Start: period.Start + (step * i), Mean: mean))
                .Select(each => each.Start >= series.Start && each.Start < series.End ? each.Mean : double.NaN),
        ];

    private bool IsNeeded(string column) =>
        column is "room_c" or "heat_kw" or "return_c"
        || (!sensors.ContainsKey("heat_kw") && column == (sensors.ContainsKey("return_c") ? "flow_c" : "heat_pump_kw"));

    private Sensor? Find(string reading) =>
        file.Live.Sensors.FirstOrDefault(each => each.Reading == reading && each.Part == 0 && SensorHistory.IsKept(each));

    private bool Take(string column, string? reading = null) =>
        Find(reading ?? column) is { } sensor && sensors.TryAdd(column, sensor);

    /// <summary>The best source of the heat, with those further columns that a fit cannot mistake beside it.</summary>
    private bool TakeHeatPump()
    {
        var tankIsKnown = file.Site.HotWater is null || Find("hot_water_kw") is not null;
        if (Take("heat_kw"))
        {
            // This meter leaves the tank out, which the flow and the electricity do not.
            TakeAll(tankIsKnown ? ["hot_water_kw", "flow_c", "heat_pump_kw"] : []);
            return true;
        }

        if (Take("heat_kw", "thermal_kw"))
        {
            TakeAll(["hot_water_kw", "flow_c", "heat_pump_kw"]);
            return true;
        }

        if (file.Site.HeatPump.FlowLPerMin is not null && Find("flow_c") is not null && Take("return_c"))
        {
            return Take("flow_c");
        }

        TakeAll(tankIsKnown ? ["hot_water_kw", "flow_c"] : []);
        return Take("heat_pump_kw");
    }

    private void TakeAll(List<string> columns) => columns.ForEach(column => Take(column));

    /// <summary>Takes the tank's heat off a meter that counts both. Given the flow, the fit does that itself.</summary>
    private void SplitHeat(Dictionary<string, double[]> columns, List<string> warnings)
    {
        if (sensors.GetValueOrDefault("heat_kw")?.Reading != "thermal_kw" || file.Site.HotWater is not { } tank)
        {
            return;
        }

        if (!columns.ContainsKey("hot_water_kw") && !columns.ContainsKey("flow_c"))
        {
            warnings.Add("No entity tells the tank's part of thermal_kw, so it is spread evenly over the day.");
            columns["hot_water_kw"] = Array.ConvertAll(columns["heat_kw"], _ => tank.DailyKwh / 24);
        }

        if (columns.TryGetValue("hot_water_kw", out var waterKw))
        {
            columns["heat_kw"] = [.. columns["heat_kw"].Zip(waterKw, (bothKw, tankKw) => bothKw - tankKw)];
        }
    }

    private InputException Lacks(string reading, string others = "") =>
        new(
            file.Path,
            $"{reading} is not read from an entity{others}. Add it under sensors, as in {reading}: {{entity: ID}}."
        );
}
