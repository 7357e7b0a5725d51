using Hems.Model.Heating;

namespace Hems.Mpc.Dispatch;

/// <summary>
/// The offset that makes a flow setpoint deliver the heat that was asked for, learnt from the heat meter.
/// </summary>
internal sealed class FlowTrim
{
    private const double SettlingHours = 1;
    private const double LargestK = 6;

    public double OffsetK { get; private set; }

    /// <param name="askedKw">Heat, or cold.</param>
    public void Learn(Circuit circuit, double askedKw, double gotKw, double hours)
    {
        if (askedKw > 0)
        {
            var errorK = circuit.Sign * (askedKw - gotKw) * circuit.KPerKw(circuit.Whole);
            OffsetK = Math.Clamp(OffsetK + (errorK * Math.Min(0.5, hours / SettlingHours)), -LargestK, LargestK);
        }
    }
}
