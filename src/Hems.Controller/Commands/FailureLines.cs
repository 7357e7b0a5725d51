using Hems.Controller.Prompts;
using Hems.Drivers.HomeAssistant;

namespace Hems.Controller.Commands;

/// <summary>The failures of one check. One of Home Assistant itself is spelt out only once.</summary>
internal sealed class FailureLines(Terminal terminal, HomeAssistantLink? link)
{
    private readonly HashSet<string> told = [];

    public void Show(string failure)
    {
        var start = link is null ? -1 : failure.IndexOf($"{link}: ", StringComparison.Ordinal);
        var isRepeat = start >= 0 && !told.Add(failure[start..].TrimEnd('.'));
        terminal.Out.WriteLine($"  failed: {(isRepeat ? "Home Assistant, as above." : failure)}");
    }
}
