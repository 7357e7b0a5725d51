using System.Globalization;
using System.Text.Json;
using System.Xml;
using Hems.Forecast.Files;
using Hems.Model.Series;
using NodaTime;
using static Hems.Grid.OpenAdr.VtnEvent;

namespace Hems.Grid.OpenAdr;

internal sealed record EventInterval(long Id, Instant Start, Instant End, JsonElement[] Payloads)
{
    /// <summary>Before the event's own duration has cut it short.</summary>
    public Duration FullLength { get; } = End - Start;

    /// <summary>It has no length of its own, which 3.0 reads as "until further notice".</summary>
    public bool IsOpen { get; init; }
}

/// <summary>When an event's intervals hold. They are counted on through the rounds of an event that loops.</summary>
internal sealed class EventTiming
{
    public const int MostIntervals = 3000;

    /// <summary>Stands for the endless duration, which no date can hold.</summary>
    public static readonly Duration Endless = Duration.FromDays(36_500);

    private static readonly Duration Quarter = Duration.FromMinutes(15);

    private readonly List<EventInterval> round = [];
    private readonly Instant made;
    private Duration cycle;

    public EventTiming(JsonElement json, Instant firstSeen, int seed, bool is31)
    {
        made = Stamps.Parse(Text(json, "createdDateTime")) ?? firstSeen;
        End = made;
        Duration? total = null;
        try
        {
            Read(json, firstSeen, seed, is31);
            total = Length(Text(json, "duration"));
        }
        catch (Exception error) when (error is FormatException or OverflowException or ArgumentException)
        {
            Trouble = error is FormatException ? error.Message : "its times are out of range";
        }

        if (round.Count > 0)
        {
            Loop(total > Duration.Zero ? total : null);
        }
    }

    /// <summary>Why some intervals are left out.</summary>
    public string? Trouble { get; private set; }

    /// <summary>Of the last interval. An event without any ends when it was made, or where it names a start.</summary>
    public Instant End { get; private set; }

    /// <summary>The home's own, by which all its times differ from the server's.</summary>
    public Duration Shift { get; private set; }

    /// <summary>It only asks for reports, and lists no intervals.</summary>
    public bool IsImplied { get; private set; }

    public int PerRound => round.Count;

    /// <summary>The intervals of all rounds.</summary>
    public long Count { get; private set; }

    public EventInterval this[long index]
    {
        get
        {
            var (own, later) = (round[(int)(index % PerRound)], cycle * (index / PerRound));
            var id = IsImplied ? index : own.Id;
            return own with { Id = id, Start = own.Start + later, End = Instant.Min(End, own.End + later) };
        }
    }

    /// <summary>The index at which the round that holds this time begins.</summary>
    public long RoundAt(Instant time) =>
        Count <= PerRound || time <= round[0].Start
            ? 0
            : Math.Min((long)((time - round[0].Start) / cycle), (Count - 1) / PerRound) * PerRound;

    public IEnumerable<EventInterval> Within(Interval wanted)
    {
        var first = RoundAt(wanted.Start);
        var last = Math.Min(Count, RoundAt(wanted.End) + PerRound);
        for (var index = first; index < last; index++)
        {
            var interval = this[index];
            if (interval.End > wanted.Start && interval.Start < Instant.Min(interval.End, wanted.End))
            {
                yield return interval;
            }
        }
    }

    private static bool MeansNow(string? start) =>
        start is not null
        && (
            start.StartsWith("0001-01-01", StringComparison.Ordinal)
            || start.StartsWith("0000", StringComparison.Ordinal)
        );

    /// <returns>Null for "now", or if there is none.</returns>
    private static Instant? Time(string? text) =>
        text is null || MeansNow(text)
            ? null
            : Stamps.Parse(text) ?? throw new FormatException("a start is not a time");

    private static Duration? Length(string? text)
    {
        if (text is null)
        {
            return null;
        }

        if (text.StartsWith("P9999Y", StringComparison.Ordinal))
        {
            return Endless;
        }

        if (text is ['P', .. var count, 'W'] && int.TryParse(count, CultureInfo.InvariantCulture, out var weeks))
        {
            return Duration.FromDays(7.0 * Math.Clamp(weeks, 0, 5000));
        }

        try
        {
            // The guide writes no time at all as P0S, which lacks its T.
            return text == "P0S"
                ? Duration.Zero
                : Duration.Min(Endless, Duration.FromTimeSpan(XmlConvert.ToTimeSpan(text)));
        }
        catch (FormatException)
        {
            throw new FormatException("a duration is not written as in PT1H");
        }
    }

    private void Read(JsonElement json, Instant firstSeen, int seed, bool is31)
    {
        var (common, intervals) = (Field(json, "intervalPeriod"), Items(json, "intervals"));
        var spread =
            Text(common, "randomizeStart")
            ?? Text(Field(intervals.FirstOrDefault(), "intervalPeriod"), "randomizeStart");
        var dice = new Random((IdOf(json) ?? "").Aggregate(seed, (hash, c) => (hash * 31) + c));
        Shift = Duration.FromSeconds(Math.Round((Length(spread)?.TotalSeconds ?? 0) * ((2 * dice.NextDouble()) - 1)));
        if (intervals.Length == 0)
        {
            Imply(json, common, firstSeen);
            return;
        }

        var next = Text(common, "start") is { } first ? Time(first) ?? made : default(Instant?);
        foreach (var (index, interval) in intervals.Take(MostIntervals).Index())
        {
            var own = Field(interval, "intervalPeriod");
            var startText = Text(own, "start") ?? Text(common, "start");
            var start =
                Time(Text(own, "start"))
                ?? next
                ?? (MeansNow(startText) ? made : throw new FormatException("an interval has no start"));
            var length = Length(Text(own, "duration") ?? Text(common, "duration"));
            next = start + Duration.Max(Duration.Zero, length ?? Duration.Zero);
            End = start;
            var id = long.TryParse(Text(interval, "id"), CultureInfo.InvariantCulture, out var given) ? given : index;
            var read = new EventInterval(id, start + Shift, next.Value + Shift, Items(interval, "payloads"));
            if (length > Duration.Zero)
            {
                Add(read);
            }
            else if (length == Duration.Zero && MeansNow(startText))
            {
                // This is how an event is cancelled.
            }
            else if (is31 || length < Duration.Zero)
            {
                Trouble = "an interval has no length";
            }
            else
            {
                Add(new EventInterval(id, read.Start, read.Start + Endless, read.Payloads) { IsOpen = true });
            }
        }

        if (intervals.Length > MostIntervals)
        {
            Trouble = $"it has over {MostIntervals} intervals, and only so many are read";
        }
    }

    /// <summary>An open interval ends where the next begins.</summary>
    private void Add(EventInterval interval)
    {
        if (round is [.., { IsOpen: true } open] && interval.Start > open.Start)
        {
            round[^1] = new EventInterval(open.Id, open.Start, interval.Start, open.Payloads);
        }

        round.Add(interval);
    }

    /// <summary>Where the event leaves the intervals to us, they are the meter's quarter hours.</summary>
    private void Imply(JsonElement json, JsonElement? common, Instant firstSeen)
    {
        var (startText, length) = (Text(common, "start"), Length(Text(common, "duration")));
        if (Items(json, "reportDescriptors").Length == 0 || (MeansNow(startText) && length == Duration.Zero))
        {
            return;
        }

        IsImplied = true;
        var start = Time(startText) ?? firstSeen.Floor(Quarter);
        round.Add(
            new EventInterval(
                0,
                start,
                start + (length > Duration.Zero && length < Endless ? length.Value : Quarter),
                []
            )
        );
    }

    /// <summary>An event's own duration loops or cuts its intervals.</summary>
    private void Loop(Duration? total)
    {
        var start = round[0].Start;
        End = round.Max(interval => interval.End);
        cycle = End - start;
        Count = PerRound;
        if ((total ?? (IsImplied ? Endless : null)) is not { } length)
        {
            return;
        }

        if (length > cycle && cycle < Duration.FromMinutes(1))
        {
            Trouble = "it loops more than once a minute, and only its first round is read";
            return;
        }

        End = start + length;
        var whole = (long)(length / cycle);
        Count = (whole * PerRound) + round.FindLastIndex(interval => interval.Start + (cycle * whole) < End) + 1;
    }
}
