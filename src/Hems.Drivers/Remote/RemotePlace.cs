using Hems.Drivers.Profiles;
using Hems.Files;
using NodaTime;

namespace Hems.Drivers.Remote;

/// <summary>A setting behind a path, a topic or an entity.</summary>
internal sealed class RemotePlace(Setting setting, Coding coding, IChannel channel) : SettingPlace(setting)
{
    /// <summary>Most devices show a value at once. One that takes longer is looked at again in later cycles.</summary>
    private static readonly TimeSpan[] Looks =
    [
        .. new[] { 20, 80, 300, 600 }.Select(ms => TimeSpan.FromMilliseconds(ms)),
    ];

    /// <summary>Between two contacts that nothing confirms.</summary>
    private static readonly TimeSpan ContactPause = TimeSpan.FromSeconds(1);

    /// <summary>A gateway passes a value on to its unit, and hears of it at its next poll.</summary>
    public override Duration Lag => Duration.FromSeconds(15);

    protected override bool MayBeUnreadable => false;

    private RemotePoint Remote => Setting.Point.Remote!;

    public override ushort[] Encode(double value)
    {
        double Raw(double ours) => ((ours / Setting.Point.Scale) - coding.Offset) / coding.Scale;
        var raw = Raw(value);
        if (coding.Step is > 0 and var step)
        {
            // The device's step must not take a value under the setting's least.
            raw = Setting.Rounded(raw, step);
            raw += value >= Setting.Least && raw < Raw(Setting.Least) - 1e-6 ? step : 0;
        }

        return WordsOf(RemoteText.Of(Remote, Math.Max(coding.Least, Math.Min(coding.Most, raw))));
    }

    public override double? Decode(ushort[] words) =>
        ((RemoteText.RawOf(Remote, TextOf(words)) * coding.Scale) + coding.Offset) * Setting.Point.Scale;

    public override string Show(ushort[] words) => Remote.Words is null ? base.Show(words) : Typed.Quote(TextOf(words));

    /// <summary>No value is a passing fault, since nothing on these transports says that a point does not exist.</summary>
    public override async Task<ushort[]> ReadAsync(CancellationToken cancellation) =>
        RemoteText.Tidy(Remote, await ReadTextAsync(cancellation)) is { } text
            ? WordsOf(text)
            : throw new DeviceException($"{Remote.Label} gives no value that can be used")
            {
                Refused = true,
                MayPass = true,
            };

    public override async Task WriteAsync(ushort[] words, CancellationToken cancellation)
    {
        await channel.WriteAsync(Remote, TextOf(words), cancellation);
        channel.Refresh();
        if (Setting.IsWriteOnly)
        {
            await Task.Delay(Setting.IsContact ? ContactPause : TimeSpan.Zero, cancellation);
            return;
        }

        foreach (var pause in Looks)
        {
            if (await ShowsAsync(words, cancellation))
            {
                return;
            }

            await Task.Delay(pause, cancellation);
            channel.Refresh();
        }
    }

    private static ushort[] WordsOf(string text) => [.. text.Select(letter => (ushort)letter)];

    private static string TextOf(ushort[] words) => new([.. words.Select(word => (char)word)]);

    /// <summary>A web server's refusal names only the server.</summary>
    private async Task<string?> ReadTextAsync(CancellationToken cancellation)
    {
        try
        {
            return await channel.ReadAsync(Remote, cancellation);
        }
        catch (DeviceException error) when (error.Refused && channel is HttpChannel)
        {
            var asked = Setting.Relay is { } relay ? $"relay {relay} ({Remote.Label})" : Setting.Label;
            throw new DeviceException($"{error.Message} when asked for {asked}", error)
            {
                Refused = true,
                MayPass = error.MayPass,
            };
        }
    }

    /// <summary>A refused read must not pass for a refused write, which would not be counted.</summary>
    private async Task<bool> ShowsAsync(ushort[] words, CancellationToken cancellation)
    {
        try
        {
            return Same(words, await ReadAsync(cancellation));
        }
        catch (DeviceException error) when (error.Refused)
        {
            return false;
        }
    }
}
