using System.CommandLine;
using Hems.Configuration;
using Hems.Controller.Commissioning;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Files;
using Hems.Model;

namespace Hems.Controller.Commands;

internal static class InitCommand
{
    /// <param name="isCalled">Its questions need every profile, which no other command should wait for.</param>
    public static Command Create(Terminal terminal, bool isCalled)
    {
        var command = new Command(
            "init",
            "Ask about a home, and write its site file. Every question is also an option."
        );
        var site = command.Text(
            "--site",
            "file",
            "The file to write. The default is site.yaml. Tokens and passwords go beside it."
        );
        var yes = command.Flag("--yes", "Ask nothing, and take the default for what no option gives.");
        var force = command.Flag("--force", "Replace the site file. Its tokens and passwords stay.");
        var questions = (isCalled ? Questions.InTerminal : []).ToDictionary(
            question => question,
            question => command.Text($"--{question.Name}", "value", $"{question.Prompt}.")
        );
        command.SetAction(parsed =>
        {
            var path = parsed.GetValue(site) ?? "site.yaml";
            if (Path.Exists(path) && !force(parsed))
            {
                throw new InputException(
                    path,
                    "this file exists. Add --force to replace it, or name another with --site."
                );
            }

            var source = new SiteSource(path, [], null);
            var given = questions
                .Where(each => parsed.GetValue(each.Value) is not null)
                .ToDictionary(
                    each => each.Key,
                    each =>
                        Take(each.Key, parsed.GetValue(each.Value)!)
                        ?? throw Wrong(each.Key, parsed.GetValue(each.Value)!)
                );
            Answers answers;
            try
            {
                answers = Collect(terminal, source, given, asks: !yes(parsed) && terminal.IsInteractive);
            }
            catch (InputException) when (!yes(parsed) && !terminal.IsInteractive)
            {
                // A script's input is read only if its options do not suffice.
                answers = Collect(terminal, source, given, asks: terminal.In.Peek() >= 0);
            }

            var draft = new SiteDraft(source, $"{new SiteText(answers)}", answers);
            draft.Write();
            var file = draft.File;
            var building = file.Site.Zones switch
            {
                [] => "a home without a heat pump",
                [{ Radiators: { } radiators } zone] =>
                    $"a loss of {zone.LossWPerK} W/K, and radiators of {radiators.RatedKw} kW",
                [var zone] =>
                    $"a loss of {zone.LossWPerK} W/K, a room of {zone.RoomCapacityKwhPerK} kWh/K and a slab of {zone.SlabCapacityKwhPerK} kWh/K",
                var flats => $"{flats.Count} flats",
            };
            terminal.Out.WriteLine($"Wrote {path} in {answers.Find("mode")} mode: {building}.");
            terminal.Out.WriteLine($"Next: hems check --site {path} --devices");
            terminal.Out.Flush();
            terminal.Warn([
                .. draft.Warnings,
                .. SiteReview.Obstacle(file) is { } obstacle ? [obstacle.Problem] : Array.Empty<string>(),
            ]);
        });
        return command;
    }

    /// <summary>A table is given as the name of its file.</summary>
    private static string? Take(Question question, string text) =>
        question.Take(
            question.Kind == AnswerKind.Table && text.Trim() != Question.None
                ? TextFile.Read(text.Trim(), limitMegabytes: 1)
                : text.Trim()
        );

    private static InputException Wrong(Question question, string text) =>
        question.Kind switch
        {
            AnswerKind.Secret => new($"--{question.Name}", $"this is not valid; expected {question.Expected.English}."),
            AnswerKind.Table when Flat.WrongLine(TextFile.Read(text.Trim(), limitMegabytes: 1)) is { } line => new(
                $"{text}:{line}",
                $"this is not a flat; expected {question.Expected.English}."
            ),
            _ => Options.Wrong($"--{question.Name}", text, question.Expected.English),
        };

    private static Answers Collect(Terminal terminal, SiteSource source, Dictionary<Question, string> given, bool asks)
    {
        var answers = new Answers { Supervisor = source.Supervisor };
        foreach (var (question, answer) in given)
        {
            answers.Give(question, answer, source.Folder);
        }

        foreach (var question in Questions.InTerminal)
        {
            var isOpen = !given.ContainsKey(question) && question.Turn != Turn.Never && question.IsAsked(answers);
            if (isOpen && Ask(terminal, question, answers, ref asks) is { } answer)
            {
                answers.Give(question, answer, source.Folder);
            }

            if (answers.Find(question.Name) is { } text && !question.Fits(answers, text))
            {
                throw Wrong(question, text);
            }
        }

        return answers;
    }

    /// <returns>Null for the default.</returns>
    private static string? Ask(Terminal terminal, Question question, Answers answers, ref bool asks)
    {
        var usual = answers.UsualFor(question.Name);
        while (asks)
        {
            var line = terminal.Ask(usual is null ? question.Prompt : $"{question.Prompt} [{usual}]");
            asks = line is not null;
            if (line is null || (line == "" && usual is not null))
            {
                break;
            }

            if (line != "" && TryTake(terminal, question, line) is { } answer && question.Fits(answers, answer))
            {
                return answer;
            }

            terminal.Error.WriteLine($"Expected {question.Expected.English}.");
        }

        return usual is not null
            ? null
            : throw new InputException(
                $"--{question.Name}",
                $"this has no default; expected {question.Expected.English}. Add "
                    + $"it{(question.Name == "wall-area-m2" ? ", or --built with a year" : "")}."
            );
    }

    /// <summary>A mistyped file name must not cost the answers so far.</summary>
    private static string? TryTake(Terminal terminal, Question question, string line)
    {
        try
        {
            return Take(question, line);
        }
        catch (InputException error)
        {
            terminal.Error.WriteLine(error.Message);
            return null;
        }
    }
}
