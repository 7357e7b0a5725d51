using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Mpc.Planning.Orders;
using Hems.Mpc.Planning.Runs;
using Hems.Solver;
using NodaTime;

namespace Hems.Mpc.Planning.Assets;

/// <summary>All zones, and the walls between them.</summary>
internal sealed class BuildingAsset
{
    /// <summary>Fewer zones are solved faster as a whole.</summary>
    private const int LeastParts = 5;

    /// <summary>With more, the whole is so slow that parts are worth a try whatever the walls.</summary>
    private const int MostWhole = 24;

    private readonly List<ZoneAsset> zones = [];

    public IReadOnlyList<ZoneAsset> Zones => zones;

    /// <summary>The solver is to take each zone as a part of its own.</summary>
    public bool IsSolvedByZones { get; private set; }

    public void Begin(Problem problem)
    {
        var (request, circuit, count) = (problem.Request, problem.Circuit, problem.Circuit.Zones.Length);
        if (zones.Count != count)
        {
            zones.Clear();
            zones.AddRange(Enumerable.Range(0, count).Select(index => new ZoneAsset(index)));
        }

        IsSolvedByZones = count > MostWhole || (count >= LeastParts && WallsAreWeak(request, circuit));
        zones.ForEach(zone => zone.Outlooks.Clear());
        var block = new Block(circuit.Zones, request.Site.Walls, circuit.ActsOnAir);
        var idle = request.State.Zones.Select(zone => zone.Temperatures).ToArray();
        var (solarKw, gainsKw, noHeat) = (new double[count], new double[count], new double[count]);
        var extraKw = new double[count];
        var gains = circuit.Zones.Select((zone, i) => new GainOutlook(zone, request.State.Zones[i])).ToArray();
        foreach (ref readonly var slot in problem.Slots)
        {
            for (var i = 0; i < count; i++)
            {
                solarKw[i] = slot.Mean(request.Forecast.SolarGainKw[i]);
                extraKw[i] = gains[i].NextKw(slot.Start, slot.Hours, slot.Outlook.OutdoorC, solarKw[i]);
                gainsKw[i] = solarKw[i] + extraKw[i];
            }

            block.Advance(idle, slot.Hours, slot.Outlook.OutdoorC, gainsKw, noHeat);
            var end = slot.End;
            for (var i = 0; i < count; i++)
            {
                var before = circuit.ComfortAt(request.Wishes, circuit.Zones[i], end - Duration.Epsilon);
                var after = circuit.ComfortAt(request.Wishes, circuit.Zones[i], end);
                var highC = circuit.Cools ? Math.Min(before.HighC, after.HighC) : Math.Max(before.HighC, after.HighC);
                var lowC = Math.Max(before.LowC, after.LowC);
                var unused = Valuation.UnusedBand(request, circuit.Zones[i], before.LowC > after.LowC ? slot.Start : end);
                zones[i].Outlooks.Add(new ZoneOutlook(solarKw[i], extraKw[i], lowC, highC, unused, idle[i]));
            }
        }
    }

    public void Add(Problem problem)
    {
        foreach (var zone in zones)
        {
            zone.Add(problem);
        }

        for (var i = 0; i < problem.Request.Site.Walls.Count; i++)
        {
            var (first, second, wPerK) = problem.Request.Site.Walls[i];
            zones[first].AddNeighbour(problem.Program, zones[second], wPerK / 1000);
            zones[second].AddNeighbour(problem.Program, zones[first], wPerK / 1000);
        }
    }

    /// <summary>The room temperature that the circuit's water must lie beyond to do any good.</summary>
    public double EdgeC(Problem problem, int k) =>
        problem.Circuit.Cools ? zones.Min(zone => zone.Outlooks[k].HighC) : zones.Max(zone => zone.Outlooks[k].LowC);

    /// <summary>The heat, or cold, of all zones.</summary>
    public double HeatKw(Problem problem, in Solution solution, int k)
    {
        var kw = 0.0;
        foreach (var zone in zones)
        {
            kw += zone.HeatKw(problem, solution, k);
        }

        return kw;
    }

    public double MeanSlabC(Problem problem, in Solution solution, int k)
    {
        var meanC = 0.0;
        for (var i = 0; i < zones.Count; i++)
        {
            meanC += problem.Circuit.ShareOf(problem.Circuit.Zones[i]) * zones[i].Temperatures(solution, k).SlabC;
        }

        return meanC;
    }

    public ZoneStep[] Read(Problem problem, in Solution solution, int k)
    {
        var steps = new ZoneStep[zones.Count];
        for (var i = 0; i < steps.Length; i++)
        {
            var ((roomC, slabC), outlook) = (zones[i].Temperatures(solution, k), zones[i].Outlooks[k]);
            var heatKw = Problem.Tidy(problem.Circuit.Sign * zones[i].HeatKw(problem, solution, k));
            steps[i] = new ZoneStep(roomC, slabC, heatKw, outlook.SolarGainKw)
            {
                LowC = outlook.LowC,
                HighC = outlook.HighC,
            };
        }

        return steps;
    }

    /// <summary>The zones as one store, into which a change of heat spreads as the solution's heat does.</summary>
    public void Respond(Problem problem, in Solution solution, Span<RunStep> steps)
    {
        if (problem.Circuit.IsPlain)
        {
            for (var k = 0; k < steps.Length; k++)
            {
                steps[k].Rooms.Store = zones[0].Response(problem, solution, k);
            }

            return;
        }

        // A unit that keeps its own curve gives far more than the solution does, so that reaches all zones.
        var shares = OrderScheduler.Applies(problem.Request)
            ? [.. problem.Circuit.Zones.Select(problem.Circuit.ShareOf)]
            : Shares(problem, solution);
        var parts = new StoreStep[zones.Count];
        for (var k = 0; k < steps.Length; k++)
        {
            for (var i = 0; i < parts.Length; i++)
            {
                parts[i] = zones[i].Response(problem, solution, k);
            }

            var whole = parts is [var only] ? only : StoreStep.Joined(parts, shares);
            steps[k].Rooms.Store = problem.Circuit.Cools ? whole.Mirrored() : whole;
            steps[k].Buffer = problem.Heating.Store?.Response(problem, solution, k);
        }
    }

    /// <summary>No zone follows its neighbours within the horizon.</summary>
    private static bool WallsAreWeak(PlanRequest request, Circuit circuit)
    {
        var leftKwhPerK = circuit.Zones.Select(zone => zone.RoomCapacityKwhPerK + zone.SlabCapacityKwhPerK).ToArray();
        foreach (var (first, second, wPerK) in request.Site.Walls)
        {
            leftKwhPerK[first] -= wPerK / 1000 * request.Site.Control.HorizonHours;
            leftKwhPerK[second] -= wPerK / 1000 * request.Site.Control.HorizonHours;
        }

        return leftKwhPerK.Min() >= 0;
    }

    private double[] Shares(Problem problem, in Solution solution)
    {
        var kwh = problem.Circuit.Zones.Select(zone => Problem.Leeway * problem.Circuit.ShareOf(zone)).ToArray();
        for (var i = 0; i < kwh.Length; i++)
        {
            for (var k = 0; k < problem.Slots.Length; k++)
            {
                kwh[i] += zones[i].HeatKw(problem, solution, k) * problem.Slots[k].Hours;
            }
        }

        var total = kwh.Sum();
        return Array.ConvertAll(kwh, each => each / total);
    }
}
