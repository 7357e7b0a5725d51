using System.Net;
using System.Security.Cryptography;
using System.Text;
using Hems.Controller.Commissioning;
using Hems.Controller.Service;
using Hems.Files;
using Hems.Model;

namespace Hems.Controller.Setup;

/// <summary>The site file as it is now, with an installer's changes to the answers that it stands for.</summary>
internal sealed class SiteForm
{
    private readonly SiteSource source;
    private readonly Dictionary<string, Words> problems = [];

    /// <summary>Null if there is no file to build on.</summary>
    private readonly Answers? before;

    private readonly Answers after;
    private readonly InputException? unreadable;

    /// <param name="listen">Where a site without a page gets one.</param>
    public SiteForm(SiteSource source, IReadOnlyDictionary<string, string?> changes, IPEndPoint? listen)
    {
        this.source = source;
        Text = TextOf(source);
        try
        {
            before = Text is null ? null : AnswersOf(Text, source);
        }
        catch (InputException error)
        {
            unreadable = error;
        }

        after = before?.Copy() ?? new Answers { Supervisor = source.Supervisor, IsOnPage = true };
        after.Names.Remove(ConnectionText.WithoutInstaller);
        if (before is null || before.Is("web-listen", Questions.NoPage))
        {
            after.Given["web-listen"] = listen?.ToString() ?? after.UsualFor("web-listen")!;
        }

        foreach (var (name, text) in changes)
        {
            Change(
                Questions.Find(name)
                    ?? throw new InputException("answers", $"there is no question {Typed.Quote(name)}."),
                text?.Trim()
            );
        }

        DropUnasked(after);
        foreach (var question in Asked)
        {
            Check(question);
        }
    }

    /// <summary>Null if there is no file.</summary>
    public string? Text { get; }

    public string? Trouble => unreadable?.Message;

    private IEnumerable<Question> Asked => Questions.OnPage.Where(question => question.IsAsked(after));

    public static string? TextOf(SiteSource source) =>
        File.Exists(source.Path) ? TextFile.Read(source.Path, limitMegabytes: 1) : null;

    public static string RevisionOf(string? text) =>
        text is null ? "none" : Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..16];

    public static Answers AnswersOf(string text, SiteSource source)
    {
        var root = YamlText.Parse(text, line => $"{source.Path}:{line}");
        var answers = root.Keys is null
            ? throw new InputException(source.Path, "the file holds no keys.")
            : SiteAnswers.Read(text, root, new Answers { Supervisor = source.Supervisor, IsOnPage = true });
        DropUnasked(answers);
        return answers;
    }

    public FormMessage Describe() =>
        new(
            RevisionOf(Text),
            Trouble,
            [
                .. Asked.Select(question => new QuestionMessage(
                    question.Name,
                    question.Step,
                    question.Kind,
                    question.Heading,
                    question.Text,
                    question.Choices,
                    after.Given.GetValueOrDefault(question.Name),
                    after.UsualFor(question.Name),
                    problems.TryGetValue(question.Name, out var problem) ? problem : null
                )),
            ]
        );

    /// <exception cref="InputException">An answer is missing or wrong, or the result is not a valid site.</exception>
    public SiteDraft Draft()
    {
        if (Asked.FirstOrDefault(question => problems.ContainsKey(question.Name)) is { } open)
        {
            throw unreadable ?? new InputException(open.Name, problems[open.Name].English);
        }

        var written = $"{new SiteText(after)}";
        if (before is null)
        {
            return new SiteDraft(source, written, after);
        }

        var merge = new YamlMerge($"{new SiteText(before)}", written, SiteAnswers.WithoutNotes(Text!), source.Path);
        return new SiteDraft(source, merge.Text, after) { Changed = merge.Changed, Overwritten = merge.Overwritten };
    }

    /// <summary>An answer that the page no longer shows must not count. Each one that goes may hide another.</summary>
    private static void DropUnasked(Answers answers)
    {
        while (
            Questions.OnPage.FirstOrDefault(each => answers.Given.ContainsKey(each.Name) && !each.IsAsked(answers))
                is { } hidden
        )
        {
            answers.Given.Remove(hidden.Name);
        }
    }

    private Words Expected(Question question)
    {
        var (english, german) = question.ExpectedWith(after) ?? question.Expected;
        return new($"Expected {english}.", $"Erwartet: {german}.");
    }

    private void Change(Question question, string? text)
    {
        if (text is null or "")
        {
            after.Given.Remove(question.Name);
        }
        else if (question.Take(text) is { } answer)
        {
            after.Give(question, answer, source.Folder);
        }
        else
        {
            var (english, german) = Expected(question);
            problems[question.Name] =
                question.Kind == AnswerKind.Table && Flat.WrongLine(text) is { } line
                    ? new($"Line {line} is not a flat. {english}", $"Zeile {line} ist keine Wohnung. {german}")
                    : new(english, german);
        }
    }

    /// <summary>What the file holds already must not stand in the way of another change, such as to only observe.</summary>
    private bool WasUnfit(Question question, string answer) =>
        before is not null
        && question.IsAsked(before)
        && before.Find(question.Name) == answer
        && !question.Fits(before, answer);

    /// <summary>A file may do without an answer in a way that the questions do not know, as with a token in the file.</summary>
    private void Check(Question question)
    {
        var answer = after.Find(question.Name);
        var wasMissing = before is not null && question.IsAsked(before) && before.Find(question.Name) is null;
        if (answer is null && !wasMissing)
        {
            problems.TryAdd(question.Name, new("This needs an answer.", "Hier fehlt die Angabe."));
        }
        else if (answer is not null && !question.Fits(after, answer) && !WasUnfit(question, answer))
        {
            problems.TryAdd(question.Name, Expected(question));
        }
    }
}
