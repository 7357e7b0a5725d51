using System.Text.RegularExpressions;
using Hems.Forecast;
using Hems.Model.Control;
using Hems.Runtime.Residents;
using Hems.Simulation;
using NodaTime;

namespace Hems.Controller.Tests.Rig;

/// <summary>Weeks with holidays, boosts, pauses, signals and faults, in which each minute's text is judged.</summary>
internal sealed class EventfulWeeks
{
    /// <summary>The events come again after this many days.</summary>
    private const int RoundDays = 10;

    private static readonly Regex Announcement = new(@"rests until about (\d\d:\d\d)");

    private readonly Scenario scenario;
    private readonly HashSet<Instant> open = [];

    public EventfulWeeks(Scenario plain)
    {
        scenario = plain;
        var rounds = Enumerable.Range(0, ((int)plain.Period.Duration.TotalDays / RoundDays) + 1).ToList();
        scenario = plain with
        {
            Wishes = [.. rounds.SelectMany(WishesOf)],
            Signals = [.. rounds.SelectMany(SignalsOf)],
        };

        // Prices are judged up to a day ahead.
        var known = new Interval(plain.Period.Start, plain.Period.End + Duration.FromDays(1));
        Judge = new SentenceJudge(plain.Site, new Conditions(plain.Truth, plain.Recording, known));
        Live();
    }

    public SentenceJudge Judge { get; }

    public List<string> Untrue { get; } = [];

    public int Minutes { get; private set; }

    public int RestingMinutes { get; private set; }

    public int MinutesWithTime { get; private set; }

    public int Starts { get; private set; }

    public int AnnouncedStarts { get; private set; }

    /// <summary>For each time that was ever shown, how many minutes later the compressor really started.</summary>
    public List<double> Errors { get; } = [];

    public double HeldShare => Errors.Count(minutes => Math.Abs(minutes) <= 30) / (double)Errors.Count;

    public override string ToString() =>
        $"{Untrue.Count} untrue in {Minutes} minutes; {HeldShare:P0} of {Errors.Count} times held; a time before "
        + $"{AnnouncedStarts} of {Starts} starts, and in {MinutesWithTime / (double)RestingMinutes:P0} of the rest";

    private void Live()
    {
        var home = new WatchedHome(scenario) { Sensed = Sensed, Obeyed = Obeyed };
        var (site, hems, ran) = (scenario.Site, home.Controller, false);

        // Before the first minute, the plant has done nothing that could be judged.
        foreach (var (readings, truth) in home.Run().Skip(1))
        {
            var text = Explanation.Of(new Moment(site, hems.Wishes, readings, hems.Cycle!), hems.Plan, []);
            var scene = new Scene(readings, truth, hems.Cycle!, hems.Wishes, hems.Signals);
            Untrue.AddRange(
                Judge.Untrue(text, scene).Select(claim => $"{readings.Time}: “{claim}” in “{text.English}”")
            );
            if (truth.CompressorRunning && !ran)
            {
                Started(readings.Time - Duration.FromMinutes(1));
            }

            ran = truth.CompressorRunning;
            Minutes++;
            RestingMinutes += ran ? 0 : 1;
            if (Announcement.Match(text.English) is { Success: true } said)
            {
                MinutesWithTime++;
                open.Add(Judge.InstantOf(said.Groups[1].Value, readings.Time));
            }
        }
    }

    private void Started(Instant time)
    {
        Starts++;
        AnnouncedStarts += open.Count > 0 ? 1 : 0;
        Errors.AddRange(open.Select(said => (time - said).TotalMinutes));
        open.Clear();
    }

    private Instant At(int round, int day, double hour) =>
        scenario.Period.Start + Duration.FromDays((round * RoundDays) + day) + Duration.FromHours(hour);

    private bool IsDuring(Instant time, int day, double fromHour, double toHour) =>
        ((time - scenario.Period.Start).TotalHours % (24 * RoundDays)) - (24 * day) is var hour
        && hour >= fromHour
        && hour < toHour;

    private WishChange[] WishesOf(int round)
    {
        WishChange Boost(int day, double hour) =>
            new(At(round, day, hour), wishes => wishes with { BoostUntil = At(round, day, hour + 2) });
        var everyDay = Enum.GetValues<IsoDayOfWeek>()[1..];
        var schedule = new WeeklySchedule([new(everyDay, new(6, 0), 21.5), new(everyDay, new(22, 0), 20)]);
        var zone = scenario.Site.Zones[0].Name;
        return
        [
            new(At(round, 0, 12), wishes => wishes with { Quiet = new(new(22, 0), new(6, 0)) }),
            Boost(1, 9),
            // The tank is still hot.
            Boost(1, 11.5),
            new(At(round, 2, 8), wishes => wishes with { PausedUntil = At(round, 2, 14) }),
            Boost(2, 10),
            new(At(round, 3, 0), wishes => wishes with { Quiet = null }),
            Boost(4, 18),
            new(At(round, 5, 7), wishes => wishes with { AwayUntil = At(round, 6, 17) }),
            new(At(round, 7, 3), wishes => wishes.WithSchedule(zone, schedule)),
            new(At(round, 9, 23), wishes => wishes.WithSchedule(zone, null)),
        ];
    }

    private SentSignal[] SignalsOf(int round)
    {
        SentSignal Sent(SignalKind kind, int day, double hour, double noticeHours)
        {
            var (id, limitKw) = ($"{kind}-{round}-{day}", kind == SignalKind.ImportLimit ? 4.2 : (double?)null);
            var signal = new GridSignal(id, kind, At(round, day, hour), At(round, day, hour + 1.5))
            {
                LimitKw = limitKw,
            };
            return new(At(round, day, hour - noticeHours), id, signal);
        }

        return
        [
            Sent(SignalKind.Block, 3, 11, noticeHours: 4),
            Sent(SignalKind.ImportLimit, 3, 17, noticeHours: 0),
            Sent(SignalKind.Force, 7, 13, noticeHours: 1),
            Sent(SignalKind.Block, 8, 5, noticeHours: 0),
        ];
    }

    /// <summary>The heat pump falls silent, then the inverter, then the room's sensor.</summary>
    private Readings Sensed(Readings real) =>
        real.Time switch
        {
            var time when IsDuring(time, 4, 5, 8) => real with
            {
                HeatPumpKw = null,
                CompressorRunning = null,
                HeatKw = null,
                HotWaterKw = null,
                FlowC = null,
                TankC = null,
            },
            var time when IsDuring(time, 8, 10, 14) => real with { PvKw = null, GridKw = null, BatteryKw = null },
            var time when IsDuring(time, 9, 2, 10) => real with { Zones = [] },
            _ => real,
        };

    /// <summary>The compressor does not start, while a boost is asked for.</summary>
    private Command Obeyed(Command command, Readings readings) =>
        IsDuring(readings.Time, 4, 17.5, 20.5) ? command with { HeatPump = new(SgReady.Blocked) } : command;
}
