using System.Threading.Channels;

namespace Hems.Runtime.State;

/// <summary>Wakes one waiting loop. Any number of calls while it works count as one, and none is lost.</summary>
internal sealed class WakeSignal
{
    private readonly Channel<bool> channel = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    private long given;
    private long taken;
    private long served = -1;

    public long Given => Interlocked.Read(ref given);

    /// <summary>The loop has done the work for every call, and waits for the next.</summary>
    public bool IsServed => Interlocked.Read(ref served) == Given;

    public void Wake()
    {
        Interlocked.Increment(ref given);
        channel.Writer.TryWrite(true);
    }

    public async Task WaitAsync(CancellationToken cancellation)
    {
        Interlocked.Exchange(ref served, taken);
        await channel.Reader.ReadAsync(cancellation);
        taken = Given;
    }
}
