using Hems.Model.Control;
using NodaTime;

namespace Hems.Drivers;

/// <summary>Something that takes commands and gives readings, for one caller at a time.</summary>
/// <remarks>Both methods throw <see cref="DeviceException"/> when it fails or refuses.</remarks>
public interface IDevice : IDisposable
{
    /// <summary>A setting that someone else keeps changing, if there is one.</summary>
    string? Contested { get; }

    Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation);

    Task ApplyAsync(Command command, Instant now, CancellationToken cancellation);
}
