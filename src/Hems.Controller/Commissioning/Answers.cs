using Hems.Controller.Service;
using Hems.Files;
using Hems.Model.Costs;

namespace Hems.Controller.Commissioning;

/// <summary>What an installer has said. Every other question has its default, which follows from that.</summary>
internal sealed class Answers
{
    public Dictionary<string, string> Given { get; private init; } = [];

    /// <summary>The content of each secret's file that is yet to be written, by its name.</summary>
    public Dictionary<string, string> NewSecrets { get; } = [];

    /// <summary>What the site file calls a zone or device, by what set-up would call it.</summary>
    public Dictionary<string, string> Names { get; private init; } = [];

    /// <summary>In an add-on of Home Assistant.</summary>
    public Supervisor? Supervisor { get; init; }

    /// <summary>The installer sees each default there, so it may follow the place.</summary>
    public bool IsOnPage { get; init; }

    public Money Money => Money.Of(Find("currency")!);

    public bool HasHeating =>
        !IsGiven("heat-pump", "no") && !IsGiven("floor-area-m2", "0") && !IsGiven("heat-pump-kw", "0");

    public bool HasHomeAssistant => Supervisor is not null || Has("home-assistant-url");

    /// <summary>NaN while it is missing.</summary>
    public double this[string name] => Typed.Number(Find(name)) ?? double.NaN;

    public string? Find(string name) => Given.GetValueOrDefault(name) ?? UsualFor(name);

    public string? UsualFor(string name) =>
        Questions.Named(name).Usual(this) is { } usual and not double.NaN ? $"{usual}" : null;

    public bool Has(string name) => Find(name) is not (null or Question.None or "0" or "no");

    public bool Is(string name, string word) => Find(name) == word;

    public bool IsGiven(string name, string word) => Given.GetValueOrDefault(name) == word;

    public string NameOf(string part) => Names.GetValueOrDefault(part, part);

    public Answers Copy() =>
        new()
        {
            Given = new(Given),
            Names = new(Names),
            Supervisor = Supervisor,
            IsOnPage = IsOnPage,
        };

    /// <param name="answer">As the question has taken it.</param>
    /// <param name="folder">The site file's. A new secret replaces no file there, so that its change can be undone.</param>
    public void Give(Question question, string answer, string folder)
    {
        if (question.Kind != AnswerKind.Secret || answer == Question.None)
        {
            Given[question.Name] = answer;
            return;
        }

        var file = $"{question.Name}.secret";
        for (var count = 2; Path.Exists(Path.Combine(folder, file)); count++)
        {
            file = $"{question.Name}-{count}.secret";
        }

        NewSecrets[file] = $"{answer}\n";
        Given[question.Name] = file;
    }
}
