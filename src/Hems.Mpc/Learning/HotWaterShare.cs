namespace Hems.Mpc.Learning;

/// <summary>
/// Tells hot water from space heat in a log whose one meter has both, by the leap of the flow temperature.
/// </summary>
internal static class HotWaterShare
{
    /// <summary>A run for the tank is shorter than this on either side of a step.</summary>
    private const double NearHours = 4;

    /// <summary>The mean flow of a run for the tank.</summary>
    private const double TankFlowC = 48;

    /// <summary>The flow for the rooms strays by this much from that of the hours around.</summary>
    private const double UsualPlayK = 2;

    /// <summary>With less than this between the two flows, they cannot be told apart.</summary>
    private const double TellingK = 6;

    private const double NoHeatKw = 0.2;

    /// <returns>For each step, the share of its heat that went to the tank.</returns>
    public static double[] Of(double[] heatKw, double[] flowC, double hours)
    {
        var shares = new double[heatKw.Length];
        var reach = (int)Math.Ceiling(NearHours / hours);
        bool Runs(int i) => heatKw[i] > NoHeatKw && double.IsFinite(flowC[i]);
        for (var i = 0; i < shares.Length; i++)
        {
            if (!Runs(i))
            {
                continue;
            }

            // Where the unit mostly rests, the runs of a whole day show the rooms' flow.
            var near = Around(i, reach, shares.Length).Where(Runs).ToList();
            near = near.Count > reach ? near : [.. Around(i, 3 * reach, shares.Length).Where(Runs)];
            var roomsC = near.Select(k => flowC[k]).Order().ElementAt(near.Count / 2);
            if (flowC[i] > roomsC + UsualPlayK && roomsC < TankFlowC - TellingK)
            {
                // The flow tells the share of the time, and the rest of the step has the usual heat.
                var time = Math.Min(1, (flowC[i] - roomsC) / (TankFlowC - roomsC));
                var roomsKw = near.Select(k => heatKw[k]).Order().ElementAt(near.Count / 2);
                shares[i] = 1 - ((1 - time) * Math.Min(1, roomsKw / heatKw[i]));
            }
        }

        return shares;
    }

    private static IEnumerable<int> Around(int index, int reach, int count) =>
        Enumerable.Range(index - reach, (2 * reach) + 1).Where(i => i >= 0 && i < count);
}
