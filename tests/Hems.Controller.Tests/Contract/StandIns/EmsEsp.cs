namespace Hems.Controller.Tests.Contract.StandIns;

internal static class EmsEsp
{
    /// <summary>An input's options are a text, in which an x keeps a place as it is.</summary>
    /// <returns>What an entity holds after a write, as JSON.</returns>
    public static string After(string? held, string written) =>
        held is ['"', .. var options, '"'] && options.Length == written.Length
            ? $"\"{string.Concat(options.Zip(written, (old, next) => next == 'x' ? old : next))}\""
            : written;
}
