using Hems.Drivers.Profiles;

namespace Hems.Drivers;

/// <summary>Turns a profile's points into places on the bus, and reads them in as few requests as is safe.</summary>
internal sealed class Registers(Profile profile, IBus bus) : IPoints
{
    private const int LongestBlock = 120;
    private const ushort NoScaleFactor = 0x8000;

    private readonly Dictionary<int, IBus> otherUnits = [];
    private readonly Dictionary<IBus, SunSpec> maps = [];
    private bool? lowWordFirst;

    public ISet<string> Remarks { get; } = new HashSet<string>();

    public async Task<SettingPlace?> FindAsync(Setting setting, CancellationToken cancellation)
    {
        var unit = BusOf(setting.Point.Unit);
        if (await LocateAsync(setting.Point, cancellation) is { } point)
        {
            return new RegisterPlace(setting, point, await LowWordFirstAsync(cancellation), unit, Remarks);
        }

        // Only a search that came to its end shows that a model is absent.
        var map = maps[unit];
        return map.Interruption is { } busy && !map.Models.ContainsKey(setting.Point.Model!.Value) ? throw busy : null;
    }

    /// <summary>The next use searches again where a search for SunSpec models was cut short.</summary>
    public void BeginCycle()
    {
        foreach (var (unit, _) in maps.Where(map => map.Value.Interruption is not null).ToList())
        {
            maps.Remove(unit);
        }
    }

    public async Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation)
    {
        var located = new Dictionary<Point, Point>();
        var incomplete = new HashSet<string>();
        foreach (
            var (name, point) in profile.Readings.SelectMany(reading =>
                reading.Value.Select(point => (reading.Key, point))
            )
        )
        {
            try
            {
                if (await LocateAsync(point, cancellation) is { } found)
                {
                    located[point] = found;
                }
            }
            catch (DeviceException) when (point.Unit is not null)
            {
                // A missing meter behind the device must not hide the device's own readings.
                incomplete.Add(name);
            }
            catch (DeviceException error) when (error.MayPass && maps.ContainsKey(bus))
            {
                // The models are known, so only this point's scale factor is missing.
                incomplete.Add(name);
            }
        }

        var (order, values) = (await LowWordFirstAsync(cancellation), new Dictionary<Point, double?>());
        foreach (var block in Blocks(located.Values.Distinct()))
        {
            await ReadBlockAsync(block, order, values, cancellation);
        }

        return ReadingSums.Of(
            profile.Readings.Where(reading => !incomplete.Contains(reading.Key)),
            located.ToDictionary(each => each.Key, each => values[each.Value])
        );
    }

    public void Dispose() => bus.Dispose();

    /// <summary>
    /// Only points that touch are read together, since devices refuse a read across an unassigned address.
    /// </summary>
    private static List<List<Point>> Blocks(IEnumerable<Point> points)
    {
        var blocks = new List<List<Point>>();
        foreach (var point in points.OrderBy(point => (point.Unit, point.Table, point.Address)))
        {
            var joins =
                blocks is [.., [var first, ..] and [.., var last]]
                && (last.Unit, last.Table, last.Address + last.WordsToRead) == (point.Unit, point.Table, point.Address)
                && point.Address - first.Address < LongestBlock;
            blocks.AddRange(
                joins
                    ? []
                    :
                    [
                        [],
                    ]
            );
            blocks[^1].Add(point);
        }

        return blocks;
    }

    private async Task<bool> LowWordFirstAsync(CancellationToken cancellation) =>
        lowWordFirst ??=
            profile.WordOrderRegister is { } address
            && await bus.ReadIfPresentAsync(Table.Holding, address, 1, cancellation) is [var flag]
                ? flag != 1
                : profile.LowWordFirst;

    /// <summary>The point with its true address and scale, or null if it was not found.</summary>
    private async Task<Point?> LocateAsync(Point point, CancellationToken cancellation)
    {
        if (point.Model is not { } id)
        {
            return point;
        }

        var unit = BusOf(point.Unit);
        if (!maps.TryGetValue(unit, out var map))
        {
            map = await SunSpec.DiscoverAsync(unit, cancellation);
            maps[unit] = map;
        }

        if (!map.Models.TryGetValue(id, out var model) || point.Address + point.Words > model.Length)
        {
            return null;
        }

        // Scale factors may change at any time.
        var factor = point.ScaleFactor is { } offset
            ? await unit.ReadIfPresentAsync(Table.Holding, model.Start + offset, 1, cancellation)
            : [0];
        return factor is [not NoScaleFactor and var exponent]
            ? point with
            {
                Address = model.Start + point.Address,
                Scale = point.Scale * Math.Pow(10, (short)exponent),
            }
            : null;
    }

    private async Task ReadBlockAsync(
        List<Point> block,
        bool order,
        Dictionary<Point, double?> values,
        CancellationToken cancellation
    )
    {
        var first = block[0];
        var words = await BusOf(first.Unit)
            .TryReadAsync(first.Table, first.Address, block.Sum(point => point.WordsToRead), cancellation);
        foreach (var point in block)
        {
            if (words is null && block.Count > 1)
            {
                await ReadBlockAsync([point], order, values, cancellation);
                continue;
            }

            values[point] = words is null ? null : point.Decode(words[(point.Address - first.Address)..], order);
        }
    }

    private IBus BusOf(int? unit) =>
        unit is not { } other ? bus : otherUnits.GetValueOrDefault(other) ?? (otherUnits[other] = bus.ForUnit(other));
}
