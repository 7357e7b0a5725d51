using Hems.Drivers;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Runtime.Devices;

/// <summary>A device that is known only by a file of notes that cannot be used. It counts as not released.</summary>
internal sealed class UnusableNotes(string path) : IDevice
{
    public string? Contested => null;

    public Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation) =>
        Task.FromResult<Dictionary<string, double>>([]);

    public Task ApplyAsync(Command command, Instant now, CancellationToken cancellation)
    {
        if (!Path.Exists(path))
        {
            return Task.CompletedTask;
        }

        var trouble = Directory.Exists(path)
            ? $"the notes on the owner's settings in {path} cannot be read. Check its permissions, and start again"
            : "this file is damaged, or notes changes that fit no device of the site. Check the settings of the "
                + $"device that it is named after, and then delete {path}";
        throw new DeviceException(trouble) { Refused = true };
    }

    public void Dispose() { }
}
