using Hems.Model;

namespace Hems.Runtime.State;

/// <summary>What residents read of an alarm. A feature that raises one with such a text words it itself.</summary>
/// <param name="Message">What is wrong, in plain names.</param>
/// <param name="Advice">What goes on working, and what they can do.</param>
internal sealed record AlarmText(Words Message, Words Advice)
{
    /// <summary>The plain name of a device that does not answer.</summary>
    public Words? Silent { get; init; }
}
