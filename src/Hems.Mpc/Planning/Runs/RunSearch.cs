using System.Runtime.CompilerServices;
using Hems.Model;

namespace Hems.Mpc.Planning.Runs;

/// <summary>
/// Turns the heating of rooms and tank into runs of one compressor that keep its minimum load, run and rest, by dynamic
/// programming. A path carries its exact offset from the relaxed solution, so its cost is exact and its end is a feasible
/// plan. Paths are judged with the solution's duals as the worth of the rest. For each amount of heat in the rooms the
/// best goes on, and so does the best for each amount in the tank.
/// </summary>
internal sealed class RunSearch
{
    /// <summary>Amounts are told apart up to this many grains on either side of the solution.</summary>
    private const int Reach = 12;

    /// <summary>Resting, heating the rooms, and heating the tank.</summary>
    private const int Duties = 3;

    private const int Classes = Duties * ((2 * Reach) + 1);

    private const double TankGrainK = 1.5;

    /// <summary>The rooms' grain is this share of the heat of a step's run.</summary>
    private const double RoomsGrain = 0.6;

    /// <summary>
    /// A path that is further behind the best than this many starts, and a little money, does not catch up.
    /// </summary>
    private const double HopelessStarts = 2;

    /// <summary>Beyond this, the runs will be planned again many times, so a share of that lead is enough.</summary>
    private const int NearMinutes = 8 * 60;

    private const double FarShare = 0.5;

    /// <summary>In a step that serves both, the rooms get at least this share of an unbroken run.</summary>
    private const double LeastRoomsShare = 0.1;

    private readonly RunPath[] best = new RunPath[2 * Classes];
    private readonly double[] bestScores = new double[2 * Classes];
    private RunPath[] paths = [];
    private RunTiming timing;
    private RunWorth worth;
    private double roomsGrainsPerKwh;
    private double cutoff;
    private double hopelessLead;

    /// <param name="heatsTank">The compressor is doing so now.</param>
    /// <param name="fullKw">Its rated heat.</param>
    public void Choose(Span<RunStep> steps, RunTiming rules, CompressorRun compressor, bool heatsTank, double fullKw)
    {
        if (paths.Length <= steps.Length * best.Length)
        {
            paths = new RunPath[(steps.Length + 8) * best.Length];
        }

        timing = rules;
        paths[0] = new RunPath
        {
            Compressor = compressor,
            Last = new RunChoice { TankKw = heatsTank ? 1 : 0 },
        };
        var (first, end, minutes) = (0, 1, 0);
        for (var k = 0; k < steps.Length; k++)
        {
            ref readonly var step = ref steps[k];
            var runKwh = Math.Max(step.Rooms.Input.EfficientKw, 0.1) * Math.Max(15, step.Minutes) / 60;
            roomsGrainsPerKwh = 1 / (RoomsGrain * runKwh);
            worth = k + 1 < steps.Length ? RunWorth.Before(steps[k + 1], fullKw, rules.Weights) : default;
            hopelessLead = (HopelessStarts * rules.StartCost) + rules.Weights.HopelessLead;
            hopelessLead *= minutes < NearMinutes ? 1 : FarShare;
            minutes += step.Minutes;
            cutoff = double.PositiveInfinity;
            Array.Fill(bestScores, double.PositiveInfinity);
            for (var parent = first; parent < end; parent++)
            {
                Extend(step, parent);
            }

            (first, end) = (end, Keep(end));
        }

        var last = first;
        for (var i = first; i < end; i++)
        {
            last = paths[i].Score < paths[last].Score ? i : last;
        }

        for (var k = steps.Length - 1; k >= 0; k--)
        {
            steps[k].Chosen = paths[last].Last;
            last = paths[last].Parent;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bucket(double grains) => Duties * (int)double.ClampNative(grains + Reach + 0.5, 0, 2 * Reach);

    /// <summary>The most heat that a store takes before it meets its hard limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double FillKw(in StoreStep store, double unheatedK) =>
        (store.HeadroomK - unheatedK - (Problem.Leeway / 2)) / (store.PerKw.Second + store.HeadroomKPerKw);

    /// <summary>Offers all ways in which a path can go through a step.</summary>
    private void Extend(in RunStep step, int parent)
    {
        ref readonly var from = ref paths[parent];
        ref readonly var rooms = ref step.Rooms;
        ref readonly var tank = ref step.Tank;
        var hours = step.Minutes / 60.0;
        var zonesK = rooms.Store.Carry(from.Last.ZonesK);
        var unheatedTankK = (tank.Store.FromFirst.First * from.Last.TankK) - (tank.Store.PerKw.First * tank.RelaxedKw);
        var mostRoomsKw = double.MinNative(rooms.Range.MaxKw, rooms.RelaxedKw + RoomsFillKw(step, from, zonesK));
        var mayHeatTank = from.Last.TankKw > 0 || tank.Store.HeadroomK - unheatedTankK >= step.TankStartK;
        var mostTankKw =
            tank.Range.MaxKw > 0 && mayHeatTank
                ? double.MinNative(tank.Range.MaxKw, FillKw(tank.Store, unheatedTankK))
                : 0;

        // As in the solution, catching up with it, at the best COP, and for the tank also running through or filling it.
        Span<double> roomsLevels = stackalloc double[RunLevels.Most];
        Span<double> tankLevels = stackalloc double[RunLevels.Most];
        var roomsCount = RunLevels.Of(
            [
                rooms.RelaxedKw,
                rooms.RelaxedKw - (from.RoomsAheadKwh / hours),
                rooms.Input.RunningKw > 0 ? rooms.Input.EfficientKw : rooms.RelaxedKw,
            ],
            step.IsLong ? LeastRoomsShare * step.UnbrokenKw : step.UnbrokenKw,
            mostRoomsKw,
            roomsLevels
        );
        var tankCount = RunLevels.Of(
            [tank.RelaxedKw, -unheatedTankK / tank.Store.PerKw.First, tank.Input.EfficientKw, mostTankKw],
            tank.Range.MinKw,
            mostTankKw,
            tankLevels
        );
        var (restingScore, bestWithoutTank) = (0.0, double.PositiveInfinity);
        foreach (var tankKw in tankLevels[..tankCount])
        {
            var tankK = unheatedTankK + (tank.Store.PerKw.First * tankKw);
            var turnCost = tankKw > 0 && from.Last.TankKw == 0 ? timing.TurnToTankCost : 0;
            var cost = from.Cost + tank.Store.CostAt(new Triple(tankK, tankK)) + turnCost;
            var choice = new RunChoice(0, tankKw, zonesK, 0, tankK);
            var aloneScore = Offer(step, parent, choice, cost);
            if (tankKw == 0)
            {
                restingScore = bestWithoutTank = aloneScore;
            }
            else if (!step.IsLong || bestWithoutTank + aloneScore - restingScore - timing.StartCost > cutoff)
            {
                // A short step has no time for both, and sharing a start would not save a hopeless run.
                continue;
            }

            // The rooms' heat runs through its step, with the tank's if that has any.
            var leastKw = step.UnbrokenKw - tankKw;
            var mostKw = double.MinNative(mostRoomsKw, step.MostKw + step.BackupKw - tankKw);
            var offeredKw = 0.0;
            for (var i = 1; i < roomsCount && leastKw <= mostKw; i++)
            {
                var roomsKw = double.ClampNative(roomsLevels[i], leastKw, mostKw);
                if (roomsKw != offeredKw && roomsKw >= LeastRoomsShare * step.UnbrokenKw)
                {
                    offeredKw = roomsKw;
                    var score = Offer(step, parent, choice with { RoomsKw = roomsKw }, cost);
                    bestWithoutTank = tankKw == 0 ? double.MinNative(bestWithoutTank, score) : bestWithoutTank;
                }
            }
        }
    }

    /// <summary>How much more than in the solution the zones, or their store, can take.</summary>
    private static double RoomsFillKw(in RunStep step, in RunPath from, Triple zonesK)
    {
        if (step.Rooms.Range.MaxKw <= 0)
        {
            return 0;
        }

        var slabsKw = FillKw(step.Rooms.Store, zonesK.Second);
        if (!step.Buffer.HasValue)
        {
            return slabsKw;
        }

        ref readonly var buffer = ref Nullable.GetValueRefOrDefaultRef(in step.Buffer);
        var freeK = buffer.HeadroomK - (Problem.Leeway / 2) - (buffer.Retention * from.Last.BufferK);
        return (freeK / buffer.KPerKw) + buffer.PassedKw(buffer.HeadroomK, slabsKw);
    }

    /// <param name="choice">With the zones' offset as they carry it over, before this step's heat.</param>
    /// <param name="cost">With all that concerns the tank alone.</param>
    /// <returns>Its score.</returns>
    private double Offer(in RunStep step, int parent, in RunChoice choice, double cost)
    {
        ref readonly var from = ref paths[parent];
        ref readonly var rooms = ref step.Rooms;
        var hours = step.Minutes / 60.0;
        var changeKw = choice.RoomsKw - rooms.RelaxedKw;
        var (passedKw, bufferK) = (changeKw, 0.0);
        if (step.Buffer.HasValue)
        {
            ref readonly var buffer = ref Nullable.GetValueRefOrDefaultRef(in step.Buffer);
            bufferK = (buffer.Retention * from.Last.BufferK) + (buffer.KPerKw * changeKw);
            passedKw = buffer.PassedKw(bufferK, FillKw(rooms.Store, choice.ZonesK.Second));
            bufferK -= buffer.KPerKw * passedKw;
            cost += buffer.CostAt(bufferK, passedKw);
        }

        var zonesK = choice.ZonesK + (rooms.Store.PerKw * passedKw);
        cost += rooms.Store.CostAt(zonesK);
        cost += hours * step.Power.Of(step.ElectricKw(choice.RoomsKw, choice.TankKw) - step.RelaxedElectricKw);
        cost += timing.Cost(from.Compressor, step, choice.RoomsKw + choice.TankKw, out var compressor);
        var score = cost + worth.Zones.Dot(zonesK) + (worth.Buffer * bufferK) + (worth.Tank * choice.TankK);
        var aheadKwh = from.RoomsAheadKwh + (changeKw * hours);
        score += (worth.PerRoomsKwh2 * aheadKwh * aheadKwh) + (worth.PerTankK2 * choice.TankK * choice.TankK);
        if (score > cutoff)
        {
            return score;
        }

        var duty =
            choice.TankKw > 0 ? 2
            : choice.RoomsKw > 0 ? 1
            : 0;
        var byRooms = Bucket(aheadKwh * roomsGrainsPerKwh) + duty;
        var byTank = Classes + Bucket(choice.TankK / TankGrainK) + duty;
        cutoff = double.MinNative(cutoff, score + hopelessLead);
        foreach (var place in (ReadOnlySpan<int>)[byRooms, byTank])
        {
            if (score < bestScores[place])
            {
                bestScores[place] = score;
                best[place] = new RunPath(
                    cost,
                    score,
                    choice with
                    {
                        ZonesK = zonesK,
                        BufferK = bufferK,
                    },
                    aheadKwh,
                    compressor,
                    parent
                );
            }
        }

        return score;
    }

    /// <summary>Appends the best paths, each once.</summary>
    /// <returns>Their end.</returns>
    private int Keep(int end)
    {
        for (var place = 0; place < best.Length; place++)
        {
            if (bestScores[place] > cutoff)
            {
                continue;
            }

            ref readonly var path = ref best[place];
            var byRooms = Bucket(path.RoomsAheadKwh * roomsGrainsPerKwh) + (place % Duties);
            if (place < Classes || bestScores[byRooms] != path.Score)
            {
                paths[end++] = path;
            }
        }

        return end;
    }
}
