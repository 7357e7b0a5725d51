using System.Threading.Channels;

namespace Hems.Controller.Service;

/// <summary>Wakes one waiting loop. Any number of nudges before it wakes count as one, and none is lost.</summary>
internal sealed class Nudge
{
    private readonly Channel<bool> channel = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    public void Give() => channel.Writer.TryWrite(true);

    public async Task WaitAsync(CancellationToken cancellation) => await channel.Reader.ReadAsync(cancellation);
}
