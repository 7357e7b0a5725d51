using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>Decides what becomes of a column's gaps, and says so.</summary>
/// <param name="skipped">The steps at the file's start that were left out.</param>
internal sealed class GapFilling(RawTable table, RowGrid grid, Quantity[] quantities, ReadOptions options, int skipped)
{
    private readonly Instant start = table.TimeOf(grid.Rows[0]) + (grid.Step * skipped);

    /// <param name="i">The quantity's place.</param>
    /// <returns>Null for a column that is of no use.</returns>
    public double[]? Filled(double[]? values, int i)
    {
        var missing = values?.Count(double.IsNaN);
        if (values is null || missing == values.Length)
        {
            return null;
        }

        if (quantities == Quantity.OfLog || missing == 0)
        {
            return values;
        }

        // A meter may get its register of export only with the PV.
        if (
            i > 0
            && quantities[i].Flows.Length > 0
            && Array.FindIndex(values, double.IsFinite) is var first
            && grid.Step * first > Gaps.Longest
        )
        {
            table.Warn(
                $"{quantities[i].Name} has no values before {start + (grid.Step * first)}, and counts as 0 until then."
            );
            Array.Fill(values, 0, 0, first);
            missing -= first;
        }

        var canBeFilled = missing <= values.Length / 2;
        if (options.FillsGaps && canBeFilled && Gaps.FillFromOtherDays(values, grid.Step) is > 0 and var copied)
        {
            table.Warn($"{copied} missing values of {quantities[i].Name} were taken from the same time of other days.");
            missing -= copied;
        }

        if (Gaps.Fill(values, grid.Step) is not { } gap)
        {
            if (missing > 0)
            {
                table.Warn($"{missing} missing values of {quantities[i].Name} were interpolated.");
            }

            return values;
        }

        // Weather years and replies are not the user's to mend, and the weather is of use without one of its parts.
        var problem =
            $"{quantities[i].Name} is missing from {start + (grid.Step * gap)} on, for too long to be filled in "
            + $"({Gaps.Longest.TotalHours} hours at most)";
        if (i == 0 || !(table.IsReply || table.IsMeasured || (table.IsTypical && quantities[i] == Quantity.Cloud)))
        {
            var remedy =
                table.ChosenBy.Count > 0
                    ? "If other rows hold them, repeat --where with their value. Otherwise add"
                    : "Add";
            var option = canBeFilled && !table.IsReply ? " To take them from other days, add --fill-gaps." : "";
            throw table.Refusal(
                grid.RowAt(skipped + gap),
                $"{problem}. {remedy} the values, or cut the file there.{option}"
            );
        }

        table.Warn($"{problem}, so it is not used.");
        return null;
    }
}
