using System.CommandLine;
using System.Reflection;
using Hems.Configuration;
using Hems.Controller.Commissioning;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Electricity;
using Hems.Mqtt;
using Hems.Runtime.State;
using Hems.Storage;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary><c>hems check --exercise</c>: the confirmation, the checklist and the commissioning record.</summary>
internal sealed class ExerciseOptions(System.CommandLine.Command command, Terminal terminal)
{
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
    private static readonly string[] Checklist =
    [
        "The room thermostats are fully open, or above the band, so that they do not close the floor circuits",
        "The unit's own heating limit is high enough that it heats whenever it is asked to",
        "The unit's own night setback and hot-water timers are off",
        "The unit's own heating curve keeps the home warm without Hems",
    ];

    private readonly Func<ParseResult, bool> yes = command.Flag(
        "--yes",
        "Exercise without asking. The checklist stays open."
    );
    private readonly Func<ParseResult, double?> hold = command.Number(
        "--hold-seconds",
        0.1,
        3600,
        "How long each state of the heat pump lasts. The default is 180."
    );
    private readonly Option<string> record = command.Text(
        "--record",
        "file",
        "The commissioning record. The default is commissioning-TIME.md, here."
    );
    private readonly Option<string> state = command.Text(
        "--state-dir",
        "folder",
        $"The service's, which must be stopped. The default is {InstalledState.Folder}, if it has run."
    );

    /// <returns>Whether nothing failed.</returns>
    public async Task<bool> RunAsync(ParseResult parsed, SiteFile file)
    {
        var (clock, length) = (ServiceClock.Real, Duration.FromSeconds(hold(parsed) ?? 180));
        var folder = parsed.GetValue(state) ?? InstalledState.IfUsed;
        using var store = new Store(
            folder,
            () => clock.Now,
            (part, trouble) => terminal.Warn(trouble is null ? [] : [$"{part}: {trouble}"])
        );
        var exercise = new Exercise(
            file,
            store,
            async (time, cancellation) =>
            {
                await Task.Delay(Duration.Max(time, Duration.Zero).ToTimeSpan(), cancellation);
                return clock.Now;
            }
        );
        var minutes = Math.Ceiling(
            ExerciseSteps.Of(file, length).Sum(step => (step.Hold + (step.LeftFor ?? Duration.Zero)).TotalMinutes)
        );
        if (
            !yes(parsed)
            && !terminal.Confirms(
                $"This switches the heat pump and the battery for about {minutes} min, also in observe mode. Go on?"
            )
        )
        {
            throw new InputException(
                "--exercise",
                "it was not confirmed, so nothing was switched. Answer yes, or add --yes."
            );
        }

        var path = parsed.GetValue(record) ?? $"commissioning-{clock.Now:uuuu-MM-dd-HHmmss}.md";
        using var output = File.Exists(path)
            ? throw new InputException(path, "this file exists. Name another with --record.")
            : new OutputFile(path);
        var findings = await FindAsync(file, exercise, length);
        findings.ForEach(finding => terminal.Out.WriteLine($"{Spelling.Word(finding.Verdict),-8}{finding.Text}"));
        string RecordWith(Func<string, bool> isTicked) =>
            Record(
                file,
                clock.Now,
                exercise.Trials,
                findings,
                Array.ConvertAll(Checklist, item => $"- [{(isTicked(item) ? 'x' : ' ')}] {item}")
            );

        // The measurements are kept even if the installer breaks off at the checklist.
        output.Writer.Write(RecordWith(_ => false));
        output.Commit();
        if (!yes(parsed))
        {
            var answered = RecordWith(item => terminal.Confirms($"{item}?"));
            OutputFile.Write(path, () => answered);
        }

        terminal.Out.WriteLine($"The record, with the checklist, is in {path}.");
        return findings.TrueForAll(finding => finding.Verdict != Verdict.Failed);
    }

    private static string Record(
        SiteFile file,
        Instant time,
        List<Trial> trials,
        List<Finding> findings,
        string[] ticks
    )
    {
        static string Lines(IEnumerable<string> lines) => string.Join('\n', lines);
        var batteries = file.Site.Batteries.Where(battery => battery.Place != BatteryPlace.Only);
        string[] columns = [.. Readings, .. batteries.Select(battery => ((IAsset)battery).PowerName)];
        return $"""
            # Commissioning of {file.Site.Id}

            {time}, with Hems {typeof(Exercise).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion}.

            {Lines(
                file.Live.AllDevices.Select(device => $"- {device.Name}: {device.Profile.Title}, {device.Place}")
            )}

            ## Readings

            | Step | {string.Join(" | ", columns)} |
            |---{string.Concat(columns.Select(_ => "|---"))}|
            {Lines(
                trials.Select(trial =>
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
    private async Task<List<Finding>> FindAsync(SiteFile file, Exercise exercise, Duration length)
    {
        using var signals = new ProcessSignals(hangUpStops: true);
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
            return [.. findings, new(Verdict.Open, "Nothing was switched.")];
        }

        await using var broker = await StandInBroker.ForDevicesAsync(file, signals.Stopping);
        await exercise.RunAsync(length, trial => terminal.Error.WriteLine($"Done: {trial.Name}"), signals.Stopping);
        return
        [
            .. findings,
            .. Findings.Of(file, exercise.Trials),
            .. exercise.Troubles.Select(trouble => new Finding(Verdict.Failed, $"{trouble}.")),
        ];
    }
}
