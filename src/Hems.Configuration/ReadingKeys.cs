using Hems.Files;
using Hems.Forecast.Files;

namespace Hems.Configuration;

/// <summary>The keys of a provider that choose a table's rows, say what its stamps mean, and fill its gaps.</summary>
internal static class ReadingKeys
{
    public static ReadOptions WithRows(ReadOptions reading, Section provider) =>
        reading with
        {
            Stamps = provider.Word<StampSide>("stamps"),
            FillsGaps = provider.Flag("fill_gaps") == true,
            Where =
            [
                .. provider
                    .Texts("where")
                    .Select(text =>
                        RowCondition.Parse(text) ?? throw provider.Wrong("where", "a list such as [Area=DK1]")
                    ),
            ],
        };
}
