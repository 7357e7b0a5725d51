using Hems.Drivers.Profiles;

namespace Hems.Drivers.Remote;

/// <summary>A profile's points on a channel.</summary>
internal sealed class RemotePoints(Profile profile, IChannel channel) : IPoints
{
    public ISet<string> Remarks { get; } = new HashSet<string>();

    public void BeginCycle() => channel.Refresh();

    /// <summary>An alternative is asked for only if those before it give no value.</summary>
    public async Task<Dictionary<string, double>> ReadAsync(CancellationToken cancellation)
    {
        var values = new Dictionary<Point, double?>();
        foreach (var points in profile.Readings.Values)
        {
            foreach (var alternative in ReadingSums.Alternatives(points))
            {
                foreach (var point in alternative)
                {
                    values[point] = await ReadAsync(point, cancellation);
                }

                if (alternative.TrueForAll(point => point.IsOptional || values[point] is not null))
                {
                    break;
                }
            }
        }

        return ReadingSums.Of(profile.Readings, values);
    }

    public async Task<SettingPlace?> FindAsync(Setting setting, CancellationToken cancellation) =>
        new RemotePlace(setting, await channel.CodingAsync(setting.Point.Remote!, cancellation), channel);

    public void Dispose() => channel.Dispose();

    private async Task<double?> ReadAsync(Point point, CancellationToken cancellation)
    {
        try
        {
            if (RemoteText.RawOf(point.Remote!, await channel.ReadAsync(point.Remote!, cancellation)) is not { } raw)
            {
                return null;
            }

            var coding = await channel.CodingAsync(point.Remote!, cancellation);
            return point.ValueOf((raw * coding.Scale) + coding.Offset);
        }
        catch (DeviceException error) when (error.Refused)
        {
            return null;
        }
    }
}
