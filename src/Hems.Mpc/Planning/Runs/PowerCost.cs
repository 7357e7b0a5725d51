using System.Runtime.CompilerServices;

namespace Hems.Mpc.Planning.Runs;

/// <summary>What drawing more or less than a solution does would cost per hour, in one step.</summary>
/// <param name="MoreKw">How much more can be had at the marginal price, before it must be bought.</param>
/// <param name="LessKw">How much less saves the marginal price, before it must be sold.</param>
/// <param name="LimitKw">How much more the grid connection allows.</param>
internal readonly record struct PowerCost(
    double Marginal,
    double Buy,
    double Sell,
    double Overload,
    double MoreKw,
    double LessKw,
    double LimitKw
)
{
    /// <summary>How much more can be had under the month's peak, and what each kWh beyond costs.</summary>
    public double PeakKw { get; init; }

    public double PeakPrice { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double changeKw) =>
        (Marginal * changeKw)
        + (double.MaxNative(0, Buy - Marginal) * double.MaxNative(0, changeKw - MoreKw))
        + (double.MaxNative(0, Marginal - Sell) * double.MaxNative(0, -changeKw - LessKw))
        + (Overload * double.MaxNative(0, changeKw - LimitKw))
        + (PeakPrice * double.MaxNative(0, changeKw - PeakKw));
}
