using Hems.Model.Control;
using NodaTime;

namespace Hems.Drivers.Outputs;

/// <summary>
/// Two SG Ready contacts that switch apart. The first alone is a block, and both together may start the unit's heater.
/// So the first opens before the second moves, and closes only once the second is right.
/// </summary>
/// <param name="firstJoinsForce">False under SG Ready 1.1, where both together would limit the unit.</param>
internal sealed class ContactPair(Device first, Device second, bool firstJoinsForce) : IDevice
{
    public const string Name = "SG Ready outputs";

    public string? Contested => first.Contested ?? second.Contested;

    public IReadOnlyList<Device> Contacts => [first, second];

    public async Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation)
    {
        await first.ReadAsync(cancellation);
        return await second.ReadAsync(cancellation);
    }

    public async Task ApplyAsync(Command command, Instant now, CancellationToken cancellation)
    {
        var state = command.HeatPump.SgReady;
        var isForced = state == SgReady.Forced && firstJoinsForce && Intents.MayRaise(command.HeatPump);
        var (earlier, later) = state == SgReady.Blocked || isForced ? (second, first) : (first, second);
        await earlier.ApplyAsync(command, now, cancellation);
        await later.ApplyAsync(command, now, cancellation);
    }

    public void Dispose()
    {
        first.Dispose();
        second.Dispose();
    }
}
