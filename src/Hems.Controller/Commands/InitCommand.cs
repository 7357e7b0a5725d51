using System.CommandLine;
using System.Security.Cryptography;
using Hems.Configuration;
using Hems.Controller.Commissioning;
using Hems.Controller.Prompts;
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
        var questions = (isCalled ? Questions.All() : []).ToDictionary(
            question => question,
            question => command.Text($"--{question.Name}", "value", $"{question.Text}.")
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

            var given = questions
                .Where(each => parsed.GetValue(each.Value) is not null)
                .ToDictionary(
                    each => each.Key,
                    each =>
                        each.Key.Take(parsed.GetValue(each.Value)!.Trim())
                        ?? throw Options.Wrong(each.Value.Name, parsed.GetValue(each.Value)!, each.Key.Expected)
                );
            Answers answers;
            try
            {
                answers = Collect(terminal, [.. questions.Keys], given, asks: !yes(parsed) && terminal.IsInteractive);
            }
            catch (InputException) when (!yes(parsed) && !terminal.IsInteractive)
            {
                // A script's input is read only if its options do not suffice.
                answers = Collect(terminal, [.. questions.Keys], given, asks: terminal.In.Peek() >= 0);
            }

            var file = Write(path, new SiteText(answers));
            var building = file.Site.Zones is [var zone, ..]
                ? $"a loss of {zone.LossWPerK} W/K, a room of {zone.RoomCapacityKwhPerK} kWh/K and a slab of {zone.SlabCapacityKwhPerK} kWh/K"
                : "a home without a heat pump";
            terminal.Out.WriteLine($"Wrote {path} in observe mode: {building}.");
            terminal.Out.WriteLine($"Next: hems check --site {path} --devices");
            terminal.Out.Flush();
            terminal.Warn([
                .. SiteReview.Warnings(file),
                .. SiteReview.Obstacle(file) is { } obstacle ? [obstacle.Problem] : Array.Empty<string>(),
            ]);
        });
        return command;
    }

    private static Answers Collect(
        Terminal terminal,
        List<Question> questions,
        Dictionary<Question, string> given,
        bool asks
    )
    {
        var answers = new Answers { Texts = given.ToDictionary(each => each.Key.Name, each => each.Value) };
        foreach (var question in questions)
        {
            answers.Texts[question.Name] =
                given.GetValueOrDefault(question) ?? Ask(terminal, question, answers, ref asks);
            if (!question.Fits(answers, answers.Texts[question.Name]))
            {
                throw Options.Wrong($"--{question.Name}", answers.Texts[question.Name], question.Expected);
            }
        }

        return answers;
    }

    private static string Ask(Terminal terminal, Question question, Answers answers, ref bool asks)
    {
        var usual = question.Usual(answers)?.ToString();
        while (asks && question.IsAsked(answers))
        {
            var line = terminal.Ask(usual is null ? question.Text : $"{question.Text} [{usual}]");
            asks = line is not null;
            if ((line is null or "" ? usual : question.Take(line)) is { } answer && question.Fits(answers, answer))
            {
                return answer;
            }

            if (asks)
            {
                terminal.Error.WriteLine($"Expected {question.Expected}.");
            }
        }

        return usual
            ?? throw new InputException(
                $"--{question.Name}",
                $"this has no default; expected {question.Expected}. Add "
                    + $"it{(question.Name == "wall-area-m2" ? ", or --built with a year" : "")}."
            );
    }

    /// <summary>Nothing is written unless the result is a valid site.</summary>
    private static SiteFile Write(string path, SiteText text)
    {
        string[] standIns = ["web=null", "mqtt=null"];
        var file = SiteFile.Read(path, YamlText.Parse($"{text}", _ => "hems init"), standIns);
        foreach (
            var secret in text
                .Secrets.Select(name => Path.Combine(Path.GetDirectoryName(path) ?? "", name))
                .Where(secret => !File.Exists(secret))
        )
        {
            PrivateFile.Write(secret, $"{RandomNumberGenerator.GetHexString(32, lowercase: true)}\n");
        }

        PrivateFile.Write(path, $"{text}");
        return file;
    }
}
