using System.CommandLine;
using Hems.Configuration;
using Hems.Controller.Commissioning;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Model;
using Hems.Runtime.State;
using Hems.Storage;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary><c>hems check --exercise</c>: the confirmation, the checklist and the commissioning record.</summary>
internal sealed class ExerciseOptions(System.CommandLine.Command command, Terminal terminal)
{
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
        var (clock, length) = (ServiceClock.Real, Duration.FromSeconds(hold(parsed) ?? ExerciseRun.UsualHoldSeconds));
        var folder = parsed.GetValue(state) ?? InstalledState.IfUsed;
        using var store = new Store(
            folder,
            () => clock.Now,
            (part, trouble) => terminal.Warn(trouble is null ? [] : [$"{part}: {trouble}"])
        );
        var exercise = new ExerciseRun(file, store, length);
        if (
            !yes(parsed)
            && !terminal.Confirms(
                $"This switches the heat pump and the battery for about {Math.Ceiling(exercise.Length.TotalMinutes)} min, also in observe mode. Go on?"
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
        List<Finding> findings;
        using (var signals = new ProcessSignals(hangUpStops: true))
        {
            findings = await exercise.FindAsync(
                trial => terminal.Error.WriteLine($"Done: {trial.Name}"),
                signals.Stopping
            );
        }

        findings.ForEach(finding => terminal.Out.WriteLine($"{Spelling.Word(finding.Verdict),-8}{finding.Text}"));

        // The measurements are kept even if the installer breaks off at the checklist.
        output.Writer.Write(exercise.Record(findings, _ => false));
        output.Commit();
        if (!yes(parsed))
        {
            var answered = exercise.Record(findings, item => terminal.Confirms($"{item.English}?"));
            OutputFile.Write(path, () => answered);
        }

        terminal.Out.WriteLine($"The record, with the checklist, is in {path}.");
        return findings.TrueForAll(finding => finding.Verdict != Verdict.Failed);
    }
}
