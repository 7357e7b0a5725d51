using System.Runtime.CompilerServices;
using Hems.Model;

namespace Hems.Runtime.State;

/// <summary>What residents read of an alarm. A feature that raises one with such a text words it itself.</summary>
/// <param name="Message">What is wrong, in plain names.</param>
/// <param name="Advice">What goes on working, and what they can do.</param>
internal sealed record AlarmText(Words Message, Words Advice);

internal static class WordedAlarms
{
    private static readonly ConditionalWeakTable<Alarm, AlarmText> Texts = [];

    /// <param name="trouble">Null ends the alarm.</param>
    public static void Set(this Alarms alarms, AlarmKind kind, string part, string? trouble, AlarmText? text)
    {
        alarms.Set(kind, part, trouble);
        if (text is not null && alarms.All.FirstOrDefault(each => (each.Kind, each.Part) == (kind, part)) is { } alarm)
        {
            Texts.AddOrUpdate(alarm, text);
        }
    }

    extension(Alarm alarm)
    {
        public AlarmText? Text => Texts.TryGetValue(alarm, out var text) ? text : null;
    }
}
