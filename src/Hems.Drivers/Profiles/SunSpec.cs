namespace Hems.Drivers.Profiles;

/// <summary>Finds where a SunSpec device keeps each of its models.</summary>
internal static class SunSpec
{
    private const int EndOfChain = 0xFFFF;
    private const int MostModels = 100;

    /// <returns>For each model, the address of its ID register and its length from there.</returns>
    public static async Task<Dictionary<int, (int Start, int Length)>> DiscoverAsync(
        IBus bus,
        CancellationToken cancellation
    )
    {
        foreach (var origin in (int[])[40000, 0, 50000])
        {
            if (await bus.TryReadAsync(Table.Holding, origin, 2, cancellation) is not [0x5375, 0x6E53])
            {
                continue;
            }

            var models = new Dictionary<int, (int, int)>();
            for (int start = origin + 2, count = 0; count < MostModels && start < ushort.MaxValue; count++)
            {
                if (
                    await bus.TryReadAsync(Table.Holding, start, 2, cancellation)
                    is not [not EndOfChain and var id, var length]
                )
                {
                    break;
                }

                models.TryAdd(id, (start, length + 2));
                start += length + 2;
            }

            return models;
        }

        throw new DeviceException("there is no SunSpec marker at 40000, 0 or 50000") { Refused = true };
    }
}
