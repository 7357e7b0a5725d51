using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>The time that a file covers, and the lines of its earliest and latest rows.</summary>
public sealed record Coverage(string Path, Instant Start, Instant End, int FirstLine, int LastLine)
{
    /// <summary>Refuses a time at which the file gives no values.</summary>
    /// <param name="name">What the user calls that time, such as <c>--from</c>.</param>
    public void RequireStart(Instant time, string name)
    {
        if (time < Start)
        {
            throw new InputException(
                $"{Path}:{FirstLine}",
                $"the data starts at {Start}, after {name} {time}. Give a later {name} or a longer file."
            );
        }

        if (time >= End)
        {
            throw EndsBefore(time, name);
        }
    }

    public void RequireEnd(Instant time, string name)
    {
        if (time > End)
        {
            throw EndsBefore(time, name);
        }
    }

    private InputException EndsBefore(Instant time, string name) =>
        new(
            $"{Path}:{LastLine}",
            $"the data ends at {End}, too early for {name} {time}. Give an earlier {name} or a longer file."
        );
}
