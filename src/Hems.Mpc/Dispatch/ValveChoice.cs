using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using NodaTime;

namespace Hems.Mpc.Dispatch;

/// <summary>
/// Valves are open or shut, and all open zones share one flow. So each zone keeps an account of the heat that it is owed,
/// and the valves of those that are owed most are open.
/// </summary>
internal sealed class ValveChoice(int count)
{
    private const double SettlingHours = 0.5;

    /// <summary>Beyond this many hours of a zone's most, a debt is the next plan's matter.</summary>
    private const double MostOwedHours = 0.1;

    /// <summary>A thermal actuator takes minutes to move.</summary>
    private static readonly Duration Hold = Duration.FromMinutes(10);

    private readonly double[] owedKwh = new double[count];
    private bool[] open = [.. Enumerable.Repeat(true, count)];
    private Instant? chosen;

    /// <summary>Books what each zone got while the step was in force.</summary>
    public void Book(Circuit circuit, Step step, IReadOnlyList<double> gotKw, double hours)
    {
        // What the whole building lacks or has too much is no zone's debt.
        var (plannedKw, allKw) = (circuit.Sign * step.Zones.Sum(zone => zone.HeatKw), circuit.Sign * gotKw.Sum());
        for (var i = 0; i < count && plannedKw > 0; i++)
        {
            var mostKwh = MostOwedHours * circuit.MostKwInto(circuit.Zones[i]);
            var dueKw = circuit.Sign * step.Zones[i].HeatKw * allKw / plannedKw;
            owedKwh[i] = Math.Clamp(owedKwh[i] + ((dueKw - (circuit.Sign * gotKw[i])) * hours), -mostKwh, mostKwh);
        }
    }

    /// <param name="staysOpen">Tells the zones that get heat whenever any zone does.</param>
    public Command Apply(Command command, Situation situation, Step step, Func<int, bool> staysOpen)
    {
        var (pump, circuit) = (command.HeatPump, situation.Circuit);
        var pumpKw = pump.FlowC is null ? 0 : Math.Max(pump.HeatKw ?? 0, circuit.LeastKw);

        // A unit that keeps its own curve may run at any time, and must then find the right valves open.
        var keepsCurve = !situation.Site.HeatPump.Control.OrdersHeat() || pump.HeatKw is null;
        var ownKw = keepsCurve ? circuit.MostKw / 2 : 0;
        var totalKw = command.Circuit?.Kw
            ?? Math.Max(pumpKw, ownKw) + (command.DirectKw ?? 0) + (command.DistrictKw ?? 0);
        Choose(situation, step, totalKw);
        if (!circuit.Cools && Enumerable.Range(0, count).Any(staysOpen))
        {
            open = [.. open.Select((isOpen, i) => isOpen || staysOpen(i))];
        }

        var share = circuit.Zones.Where((_, i) => open[i]).Sum(circuit.ShareOf);

        // Through fewer pipes, the same heat needs a flow that lies further from the slabs.
        double? Narrowed(double? flowC, double kw) =>
            flowC + (circuit.Sign * kw * circuit.KPerKw(situation.Zone) * ((1 / share) - 1)) is { } c
                ? circuit.CoolsSlab
                    ? Math.Max(c, situation.LowestFlowC)
                    : c
                : null;
        return command with
        {
            Valves = open,
            Circuit = command.Circuit is { } mixer ? mixer with { FlowC = Narrowed(mixer.FlowC, mixer.Kw) } : null,
            HeatPump = circuit is { IsDirect: true, ActsOnAir: false }
                ? pump with
                {
                    FlowC = Narrowed(pump.FlowC, pumpKw),
                }
                : pump,
        };
    }

    /// <param name="totalKw">What the circuit is about to carry.</param>
    private void Choose(Situation situation, Step step, double totalKw)
    {
        var (circuit, now) = (situation.Circuit, situation.State.Time);
        if (totalKw <= 0 || (now >= chosen && now < chosen + Hold))
        {
            return;
        }

        var wantedKw = WantedKw(situation, step, totalKw);
        var order = Enumerable
            .Range(0, count)
            .OrderByDescending(i => wantedKw[i] / circuit.ShareOf(circuit.Zones[i]))
            .ToList();
        var (best, bestError, share, mostKw, sum) = (count, double.PositiveInfinity, 0.0, 0.0, 0.0);
        for (var opened = 1; opened <= count; opened++)
        {
            var zone = circuit.Zones[order[opened - 1]];
            (share, sum) = (share + circuit.ShareOf(zone), sum + wantedKw[order[opened - 1]]);
            mostKw += MostKw(situation, order[opened - 1]);

            // The squared error of the zones' heat over their shares, less the part that no choice changes.
            var error = totalKw * (totalKw - (2 * sum)) / share;
            (best, bestError) = mostKw >= totalKw && error < bestError ? (opened, error) : (best, bestError);
        }

        (open, chosen) = (new bool[count], now);
        order.Take(best).ToList().ForEach(i => open[i] = true);
    }

    /// <summary>Fewer open valves need a flow further from the slabs, which costs COP and has its limits.</summary>
    private static double MostKw(Situation situation, int index)
    {
        var (circuit, zone) = (situation.Circuit, situation.Circuit.Zones[index]);
        return circuit.CoolsSlab
            ? Math.Max(0, situation.State.Zones[index].Temperatures.SlabC - situation.LowestFlowC)
                / circuit.KPerKw(zone)
            : circuit.MostKwInto(zone) / 2;
    }

    /// <summary>Heat that no plan has asked for goes where the band has room for it.</summary>
    private double[] WantedKw(Situation situation, Step step, double totalKw)
    {
        var circuit = situation.Circuit;
        var weights = step.Zones.Select(zone => Math.Max(0, circuit.Sign * zone.HeatKw)).ToArray();
        if (weights.Sum() <= 0)
        {
            weights =
            [
                .. step.Zones.Select(
                    (zone, i) =>
                        circuit.ShareOf(circuit.Zones[i])
                        * Math.Max(0.01, (circuit.Cools ? zone.RoomC - zone.LowC : zone.HighC - zone.RoomC) ?? 0)
                ),
            ];
        }

        var scale = totalKw / weights.Sum();
        return [.. weights.Select((weight, i) => (scale * weight) + (owedKwh[i] / SettlingHours))];
    }
}
