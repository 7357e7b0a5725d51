using System.Text;
using Hems.Files;
using Hems.Model;
using Hems.Runtime.Operators;
using Hems.Simulation;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary>A simulation's signals, one JSON object a line.</summary>
internal static class SignalFile
{
    /// <summary>A signal that does not say when it is sent is announced this long ahead.</summary>
    private static readonly Duration Notice = Duration.FromHours(24);

    public static Scenario AddTo(Scenario scenario, string path)
    {
        var messages = new List<(int Line, SentSignal Message)>();
        foreach (
            var (i, line) in TextFile
                .Read(path, limitMegabytes: 16)
                .Split('\n')
                .Index()
                .Where(each => !string.IsNullOrWhiteSpace(each.Item))
        )
        {
            SignalMessage Parse(Instant now) => SignalMessage.Parse(Encoding.UTF8.GetBytes(line), now, scenario.Site);
            var message = Parse(Parse(scenario.Period.Start).Sent ?? scenario.Period.Start);
            var sent = message.Sent ?? message.Signal?.Start - Notice;
            messages.Add(
                message.Problem is null && sent is not null
                    ? (i + 1, new SentSignal(sent.Value, message.Id!, message.Signal))
                    : throw new InputException(
                        $"{path}:{i + 1}",
                        $"{message.Problem ?? "a cancellation needs the time at which it is sent, as \"sent\""}."
                    )
            );
        }

        messages = [.. messages.OrderBy(each => each.Message.Sent)];
        var with = scenario with { Signals = messages.ConvertAll(each => each.Message) };
        var feed = new SignalFeed(with);
        feed.At(Instant.MaxValue);
        return feed.Refusals.Count == 0
            ? with
            : throw new InputException(
                $"{path}:{messages[feed.Refusals.Keys.Min()].Line}",
                $"the service would refuse this: {feed.Refusals[feed.Refusals.Keys.Min()]}. Change or remove it."
            );
    }
}
