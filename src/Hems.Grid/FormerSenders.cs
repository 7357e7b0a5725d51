using Hems.Configuration;
using Hems.Grid.Eebus;
using Hems.Grid.OpenAdr;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Grid;

/// <summary>A control box, contact or OpenADR server that has left the site file cannot end its signals.</summary>
internal static class FormerSenders
{
    public static void EndSignals(LiveSettings live, SignalIntake intake, ISiteView view, Instant now)
    {
        foreach (var signal in view.Signals.Where(signal => signal.End > now && IsOfOne(signal.Id, live)))
        {
            intake.Take(new SignalMessage(signal.Id));
        }
    }

    private static bool IsOfOne(string id, LiveSettings live)
    {
        bool Begins(string prefix) => id.StartsWith(prefix, StringComparison.Ordinal);
        return (Begins(ControlBox.IdPrefix) && live.Eebus?.ControlBoxSki is null)
            || (Begins(EventMeaning.IdPrefix) && live.OpenAdr is null)
            || (Begins(Contact.IdPrefix) && live.Contacts.All(contact => contact.Id != id));
    }
}
