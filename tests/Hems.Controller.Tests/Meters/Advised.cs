using System.CommandLine;
using System.Text.RegularExpressions;
using Hems.Controller.Commands;
using Hems.Forecast.Files;

namespace Hems.Controller.Tests.Meters;

/// <summary>Takes options from messages as a person would: by copying them to the command line.</summary>
internal static partial class Advised
{
    private static readonly Command Data = new("data");
    private static readonly Func<ParseResult, ReadOptions> Reading = ReadingOptions.Add(Data);

    public static ReadOptions Options(string line)
    {
        lock (Data)
        {
            var parsed = Data.Parse(line);
            Assert.Empty(parsed.Errors);
            return Reading(parsed);
        }
    }

    /// <summary>Each option in a message that comes with all it needs.</summary>
    public static List<string> In(string message) => [.. Option().Matches(message).Select(match => match.Value)];

    [GeneratedRegex(
        """--fill-gaps|--stamps (start|end)|--time-zone UTC\S*\d|--(column|unit|where) ("[^"]+"|[^\s=]+=[^\s;]*[^\s.;,])"""
    )]
    private static partial Regex Option();
}
