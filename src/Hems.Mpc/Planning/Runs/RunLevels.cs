using System.Runtime.CompilerServices;

namespace Hems.Mpc.Planning.Runs;

/// <summary>The outputs that are worth trying for one sink in one step.</summary>
internal static class RunLevels
{
    public const int Most = 5;

    /// <summary>Outputs closer than this are one.</summary>
    private const double AlikeKw = 0.15;

    /// <summary>Off, and each wish as far as the range allows.</summary>
    /// <returns>How many there are.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(ReadOnlySpan<double> wishesKw, double leastKw, double mostKw, Span<double> levels)
    {
        levels[0] = 0;
        var count = 1;
        if (mostKw <= 0 || mostKw < leastKw)
        {
            return count;
        }

        foreach (var wishKw in wishesKw)
        {
            var level = double.MinNative(double.MaxNative(wishKw, leastKw), mostKw);
            var isNew = level > 0;
            for (var i = 1; i < count; i++)
            {
                isNew &= Math.Abs(level - levels[i]) > AlikeKw;
            }

            if (isNew)
            {
                levels[count++] = level;
            }
        }

        return count;
    }
}
