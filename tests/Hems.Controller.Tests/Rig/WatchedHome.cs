using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Simulation;
using Hems.Simulation.Controllers;
using Hems.Simulation.Devices;
using Hems.Simulation.Plants;
using Hems.Simulation.Results;
using Hems.Storage.History;
using NodaTime;
using Span = Hems.Storage.History.Span;

namespace Hems.Controller.Tests.Rig;

/// <summary>A simulated home under Hems, minute by minute, with the history that the service would store of it.</summary>
internal sealed class WatchedHome
{
    private readonly Scenario scenario;
    private readonly IPlant plant;
    private readonly DevicePath path;
    private readonly SignalFeed feed;
    private readonly Ledger ledger;
    private readonly HistoryMeter meter;
    private readonly SessionMeter sessionMeter;
    private readonly Dictionary<(string, Instant), PricedSession> sessions = [];

    public WatchedHome(Scenario scenario)
    {
        var conditions = new Conditions(scenario.Truth, scenario.Recording, scenario.Period);
        this.scenario = scenario;
        plant = ClosedLoop.PlantOf(scenario with { Site = scenario.Truth }, conditions);
        path = new DevicePath(scenario);
        feed = new SignalFeed(scenario);
        ledger = new Ledger(scenario.Truth, conditions, plant.Cycle);
        meter = new HistoryMeter(new SiteFigures(scenario.Site).Of);
        sessionMeter = new SessionMeter(scenario.Site, []);
        Controller = new(scenario.Site, ClosedLoop.ForecasterOf(scenario, conditions), feed, scenario.Seed);
    }

    public MpcController Controller { get; }

    public List<HistoryRow> History { get; } = [];

    public List<TraceStep> Trace { get; } = [];

    /// <summary>What a fault makes of the readings.</summary>
    public Func<Readings, Readings> Sensed { get; init; } = readings => readings;

    /// <summary>What a fault makes of the command that reaches the plant.</summary>
    public Func<Command, Readings, Command> Obeyed { get; init; } = (command, _) => command;

    /// <returns>Each cycle's readings once it is decided, with what the plant really did in the minute before.</returns>
    public IEnumerable<(Readings Readings, PlantCycle Truth)> Run()
    {
        var changes = new Queue<WishChange>(scenario.AllWishes);
        var truth = default(PlantCycle);
        for (var left = (int)Math.Round(scenario.Period.Duration / plant.Cycle); left > 0; left--)
        {
            var real = plant.Read();
            while (changes.TryPeek(out var change) && change.Time <= real.Time)
            {
                ledger.Wishes = Controller.Wishes = changes.Dequeue().Apply(Controller.Wishes);
            }

            var (readings, cycle, plan) = (Sensed(real), Controller.Cycle, Controller.Plan);
            var command = path.Carry(Controller.Decide(readings), real);
            Record(readings, cycle, plan);
            yield return (readings, truth);
            truth = plant.Advance(Obeyed(command, real));
            Trace.AddRange(ledger.Add(truth, command, feed.Known) is { } step ? [step] : []);
        }

        History.AddRange(meter.Interrupt() is { } last ? [last] : []);
    }

    /// <summary>The history of a period, as the page would get it.</summary>
    public HistoryView View(Span span, LocalDate date)
    {
        var site = scenario.Site;
        var days = History.ToLookup(row => row.Start.InZone(site.Location.TimeZone).Date);
        return HistoryView
            .Of(site, span, date, (from, _) => days[from.InZone(site.Location.TimeZone).Date])
            .WithSessions(site, period => [.. sessions.Values.Where(each => period.Contains(each.Session.Start))]);
    }

    /// <summary>As the fast loop does it, with the cycle and the plan that held until these readings.</summary>
    private void Record(Readings readings, ControlCycle? cycle, Plan? plan)
    {
        var (site, pilot) = (scenario.Site, Controller.Pilot);
        var step = plan?.IndexAt(readings.Time - plant.Cycle) is { } index ? plan.Steps[index] : null;
        var steered = cycle?.Mode == ControlMode.Mpc;
        var setpointsC = site.Zones.Select(zone =>
            Controller.Wishes.ComfortAt(zone, readings.Time, site.Location.TimeZone).SetpointC
        );
        var metered = new Metered(readings, pilot.MeasuredHeat, step, [.. setpointsC], steered)
        {
            Command = steered ? cycle!.Command : Command.HandsOff,
            Cools = pilot.State?.Cools ?? false,
            ZoneHeatKw = pilot.ZoneHeatKw,
            Sessions = [.. pilot.Loads.Latest],
        };
        sessionMeter.Add(metered);
        sessionMeter.TakeUnsaved().ForEach(each => sessions[(each.Session.Key, each.Session.Start)] = each);
        History.AddRange(meter.Add(metered) is { } row ? [row] : []);
    }
}
