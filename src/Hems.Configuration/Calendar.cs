using NodaTime;
using NodaTime.Text;

namespace Hems.Configuration;

/// <summary>Days and times of day as people write them.</summary>
internal static class Calendar
{
    private static readonly LocalTimePattern Short = LocalTimePattern.CreateWithInvariantCulture("H:mm");

    public static IReadOnlyList<IsoDayOfWeek> Week { get; } = [.. Enum.GetValues<IsoDayOfWeek>().Skip(1)];

    public static IsoDayOfWeek? Day(string text) =>
        Week.Where(day => text.Length >= 3 && $"{day}".StartsWith(text, StringComparison.OrdinalIgnoreCase))
            .Cast<IsoDayOfWeek?>()
            .FirstOrDefault();

    public static int? Month(string text) =>
        Enumerable
            .Range(1, 12)
            .Where(month =>
                text == $"{month}"
                || (
                    text.Length >= 3
                    && $"{new LocalDate(2000, month, 1):MMMM}".StartsWith(text, StringComparison.OrdinalIgnoreCase)
                )
            )
            .Cast<int?>()
            .FirstOrDefault();

    public static string Word(IsoDayOfWeek day) => $"{day}"[..3].ToLowerInvariant();

    public static LocalTime? TimeOfDay(string text) =>
        text.Trim() switch
        {
            "24:00" => LocalTime.Midnight,
            [.. var start, ':', _, _, ':', '0', '0'] and var whole when start.Length <= 2 => TimeOfDay(whole[..^3]),
            var plain => Short.Parse(plain) is { Success: true } time ? time.Value : null,
        };

    public static string Word(LocalTime time) => $"{time:HH:mm}";
}
