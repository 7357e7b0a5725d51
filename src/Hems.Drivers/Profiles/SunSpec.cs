namespace Hems.Drivers.Profiles;

/// <summary>Where a SunSpec device keeps each of its models.</summary>
internal sealed class SunSpec
{
    private const int EndOfChain = 0xFFFF;
    private const int MostModels = 100;

    /// <summary>For each model, the address of its ID register and its length from there.</summary>
    public Dictionary<int, (int Start, int Length)> Models { get; } = [];

    /// <summary>The busy reply or failure that ended the search early. More models may follow.</summary>
    public DeviceException? Interruption { get; private set; }

    public static async Task<SunSpec> DiscoverAsync(IBus bus, CancellationToken cancellation)
    {
        DeviceException? busy = null;
        foreach (var origin in (int[])[40000, 0, 50000])
        {
            try
            {
                if (await bus.ReadIfPresentAsync(Table.Holding, origin, 2, cancellation) is [0x5375, 0x6E53])
                {
                    return await FollowChainAsync(bus, origin + 2, cancellation);
                }
            }
            catch (DeviceException error) when (error.MayPass)
            {
                // Some devices report a failure for every address that they lack.
                busy ??= error;
            }
        }

        throw busy ?? new DeviceException("there is no SunSpec marker at 40000, 0 or 50000") { Refused = true };
    }

    private static async Task<SunSpec> FollowChainAsync(IBus bus, int start, CancellationToken cancellation)
    {
        var found = new SunSpec();
        try
        {
            for (var count = 0; count < MostModels && start < ushort.MaxValue; count++)
            {
                if (
                    await bus.ReadIfPresentAsync(Table.Holding, start, 2, cancellation)
                    is not [not EndOfChain and var id, var length]
                )
                {
                    break;
                }

                found.Models.TryAdd(id, (start, length + 2));
                start += length + 2;
            }
        }
        catch (DeviceException error) when (error.MayPass)
        {
            found.Interruption = error;
        }

        return found;
    }
}
