using System.Text.Json;
using Hems.Runtime.Messages;
using Hems.Storage;
using Hems.Storage.History;
using NodaTime;
using Span = Hems.Storage.History.Span;

namespace Hems.Controller.Tests;

/// <summary>Missing records look missing, and rows bear the home's own dates.</summary>
public sealed class CoverageTests
{
    private static readonly DateTimeZone Berlin = ExampleSites.FamilyHouse.Location.TimeZone;

    [Fact]
    public void Ten_days_without_records_and_one_with_silent_meters_are_gaps()
    {
        var view = View(Span.Month, new(2024, 4, 1), day: date => date.Day is >= 5 and < 15 ? null : date.Day != 20);

        var coverage = JsonElement.Parse(MessageJson.Of(HistoryExport.Json(view))).GetProperty("coverage");
        Assert.Equal(
            """{"unit":"day","measured":19,"elapsed":30,"share":0.633333,"saving_days":0,"gaps":["""
                + """{"start":"2024-04-04T22:00:00Z","end":"2024-04-14T22:00:00Z"},"""
                + """{"start":"2024-04-19T22:00:00Z","end":"2024-04-20T22:00:00Z"}]}""",
            coverage.GetRawText()
        );
    }

    [Fact]
    public void The_future_and_the_open_quarter_hour_are_no_gap()
    {
        var now = Berlin.AtStrictly(new(2024, 4, 3, 0, 10)).ToInstant();

        var view = View(Span.Month, new(2024, 4, 1), day: date => date.Day < 3 ? true : null) with { Now = now };

        Assert.Equal((2, 2, 1.0), (view.Coverage.Measured, view.Coverage.Elapsed, view.Coverage.Share));
        Assert.Empty(view.Coverage.Gaps);
        Assert.Null((View(Span.Month, new(2024, 5, 1), _ => null) with { Now = now }).Coverage.Share);
    }

    [Theory]
    [InlineData(3, 31, 23)]
    [InlineData(10, 27, 25)]
    public void A_day_on_which_the_clocks_change_has_its_own_number_of_hours(int month, int day, int hours)
    {
        var coverage = View(Span.Day, new(2024, month, day), _ => true).Coverage;

        Assert.Equal((hours, hours), (coverage.Measured, coverage.Elapsed));
    }

    [Theory]
    [InlineData("day", "2024-03-31T22:00:00Z", "2024-04-01 00:00")]
    [InlineData("month", "2024-03-31T22:00:00Z", "2024-04-01")]
    [InlineData("year", "2023-12-31T23:00:00Z", "2024-01-01")]
    public void A_csv_row_begins_with_its_time_in_utc_and_ends_with_the_local_one(string span, string utc, string local)
    {
        var view = View(Enum.Parse<Span>(span, ignoreCase: true), new(2024, 4, 1), _ => true);

        var rows = HistoryExport.Csv(view).Split('\n').Take(2).Select(line => line.Split(','));
        Assert.Equal([("time", "local_time"), (utc, local)], rows.Select(cells => (cells[0], cells[^1])));
    }

    /// <param name="day">Whether the meters answered on a day. Null if the service did not run.</param>
    private static HistoryView View(Span span, LocalDate date, Func<LocalDate, bool?> day) =>
        HistoryView.Of(ExampleSites.FamilyHouse, span, date, (start, end) =>
            from quarter in Enumerable.Range(0, (int)(end - start).TotalMinutes / 15)
            let answered = day(start.InZone(Berlin).Date)
            where answered is not null
            select new HistoryRow(start + Duration.FromMinutes(15 * quarter)).Add(15, figure =>
                figure == Figure.SetpointC || (figure == Figure.ImportKwh && answered.Value) ? 1 : null
            )
        );
}
