using Hems.Model.Control;
using NodaTime;

namespace Hems.Drivers.Outputs;

/// <summary>
/// Two SG Ready contacts that switch apart. The first alone is a block, and both together may start the unit's heater.
/// So the first opens before the second moves, and is closed only while the second is right.
/// </summary>
/// <param name="firstJoinsForce">False where the second alone stands for the forced state.</param>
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
        if (state != SgReady.Blocked && !isForced)
        {
            await first.ApplyAsync(command, now, cancellation);
            await second.ApplyAsync(command, now, cancellation);
            return;
        }

        try
        {
            await second.ApplyAsync(command, now, cancellation);
        }
        catch (DeviceException)
        {
            await first.ApplyAsync(Command.HandsOff, now, cancellation);
            throw;
        }

        await first.ApplyAsync(command, now, cancellation);
    }

    public void Dispose()
    {
        first.Dispose();
        second.Dispose();
    }
}
