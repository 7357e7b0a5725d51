using Hems.Runtime.Devices;

namespace Hems.Controller.Service;

/// <summary>The devices that keep their command and their connection across a reload.</summary>
internal sealed class DeviceHandover
{
    private readonly Dictionary<string, DeviceLoop> waiting = [];

    /// <summary>Before their loops are stopped.</summary>
    public void Keep(IEnumerable<DeviceLoop> unchanged)
    {
        foreach (var loop in unchanged)
        {
            loop.HandsOver = waiting.TryAdd(loop.Name, loop);
        }
    }

    public void GiveTo(DeviceLoop loop)
    {
        if (waiting.Remove(loop.Name, out var earlier))
        {
            loop.TakeOver(earlier);
        }
    }

    /// <summary>What no loop has taken over must not keep a command.</summary>
    public async Task ReleaseRestAsync()
    {
        await Task.WhenAll(waiting.Values.Select(loop => loop.ReleaseAsync()));
        foreach (var loop in waiting.Values)
        {
            loop.HandsOver = false;
            loop.Dispose();
        }

        waiting.Clear();
    }
}
