using System.Reflection;
using Hems.Configuration;
using Hems.Drivers;
using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Electricity;
using Hems.Mqtt;
using Hems.Runtime.State;
using Hems.Storage;
using NodaTime;

namespace Hems.Controller.Commissioning;

/// <summary>A whole exercise on the real clock, with its findings and its record.</summary>
/// <param name="hold">For each state of the heat pump.</param>
internal sealed class ExerciseRun(SiteFile file, Store store, Duration hold)
{
    public const int UsualHoldSeconds = 180;

    private static readonly string[] Readings =
    [
        "compressor_running",
        "heat_pump_kw",
        "flow_c",
        "tank_c",
        "battery_kw",
        "pv_kw",
        "grid_kw",
    ];

    private readonly Exercise exercise = new(
        file,
        store,
        async (time, cancellation) =>
        {
            await Task.Delay(Duration.Max(time, Duration.Zero).ToTimeSpan(), cancellation);
            return ServiceClock.Real.Now;
        }
    );

    /// <summary>What defeats preheating, and no reading shows.</summary>
    public static IReadOnlyList<Words> Checklist { get; } =
    [
        new(
            "The room thermostats are fully open, or above the band, so that they do not close the floor circuits",
            "Die Raumthermostate sind ganz offen oder über dem Komfortband, sodass sie die Heizkreise nicht schließen"
        ),
        new(
            "The unit's own heating limit is high enough that it heats whenever it is asked to",
            "Die Heizgrenze der Wärmepumpe ist so hoch, dass sie auf jede Anforderung heizt"
        ),
        new(
            "The unit's own night setback and hot-water timers are off",
            "Nachtabsenkung und Warmwasser-Zeitprogramme der Wärmepumpe sind aus"
        ),
        new(
            "The unit's own heating curve keeps the home warm without Hems",
            "Die eigene Heizkurve der Wärmepumpe hält das Haus auch ohne Hems warm"
        ),
    ];

    public Duration Length =>
        ExerciseSteps
            .Of(file, hold)
            .Aggregate(Duration.Zero, (sum, step) => sum + step.Hold + (step.LeftFor ?? Duration.Zero));

    public string Record(List<Finding> findings, Func<Words, bool> isTicked)
    {
        var ticks = Checklist.Select(item => $"- [{(isTicked(item) ? 'x' : ' ')}] {item.English}");
        static string Lines(IEnumerable<string> lines) => string.Join('\n', lines);
        var batteries = file.Site.Batteries.Where(battery => battery.Place != BatteryPlace.Only);
        string[] columns = [.. Readings, .. batteries.Select(battery => ((IAsset)battery).PowerName)];
        return $"""
            # Commissioning of {file.Site.Id}

            {ServiceClock.Real.Now}, with Hems {typeof(Exercise).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion}.

            {Lines(
                file.Live.AllDevices.Select(device => $"- {device.Name}: {device.Profile.Title}, {device.Place}")
            )}

            ## Readings

            | Step | {string.Join(" | ", columns)} |
            |---{string.Concat(columns.Select(_ => "|---"))}|
            {Lines(
                exercise.Trials.Select(trial =>
                    $"| {trial.Name} | {string.Join(" | ", columns.Select(name => $"{trial[name] + 0.0:0.##}"))} |"
                )
            )}

            ## Findings

            {Lines(findings.Select(finding => $"- **{Spelling.Word(finding.Verdict)}**: {finding.Text}"))}

            ## Checklist

            {Lines(ticks)}

            """;
    }

    /// <summary>A device whose numbers are garbled would also get garbled commands, so then nothing is switched.</summary>
    public async Task<List<Finding>> FindAsync(Action<Trial> done, CancellationToken cancellation)
    {
        var findings = new List<Finding>();
        foreach (var device in file.Live.Devices)
        {
            try
            {
                findings.AddRange(
                    await Findings.WordOrderAsync(device, CancellationToken.None) is { } finding ? [finding] : []
                );
            }
            catch (DeviceException error)
            {
                findings.Add(new(Verdict.Failed, $"{device.Name}: {error.Message}."));
            }
        }

        if (findings.Exists(finding => finding.Verdict == Verdict.Failed))
        {
            return [.. findings, new(Verdict.Open, "Nothing was switched.", "Es wurde nichts geschaltet.")];
        }

        await using var broker = await StandInBroker.ForDevicesAsync(file, cancellation);
        await exercise.RunAsync(hold, done, cancellation);
        return
        [
            .. findings,
            .. Findings.Of(file, exercise.Trials),
            .. exercise.Troubles.Select(trouble => new Finding(Verdict.Failed, $"{trouble}.")),
        ];
    }
}
