using System.Text.RegularExpressions;
using PuppeteerSharp.Media;

namespace Hems.Controller.Tests;

/// <summary>The installer's part of the reports, and the terminal's tables.</summary>
public sealed class ReportTests : IDisposable
{
    private static readonly string[] Quick = ["--plant=model", "--forecast=perfect", "--curve-level=0.3"];

    private readonly Cli cli = new();

    private string PagePath => cli.Folder.Path("report.html");

    public void Dispose() => cli.Dispose();

    [Fact]
    public void The_terminal_opens_with_the_result_and_keeps_to_the_main_figures_unless_all_are_asked_for()
    {
        string[] options = ["simulate", .. cli.Files, .. Quick, $"--to={Day.At(24)}", "--compare"];
        var (main, all) = (Cli.Run(options).Out, Cli.Run([.. options, "--all"]).Out);

        Assert.Matches(@"^With Hems, energy costs .* in 24 hours\. That is .* %\)", main);
        Assert.Matches(@"(?s)Comfort.*Hems \(mpc\): Plans ahead.*Heating curve \(heating-curve\): ", main);
        Assert.InRange(main.Split('\n').Length, 20, 35);
        Assert.DoesNotMatch("OEF|WMI|longest ms|a year", main);
        Assert.Matches(@"(?s)met on site \(OEF\).*scaled from 24 hours.*Annual cost.*Time for a plan", all);
    }

    [Theory]
    [InlineData("Europe/Berlin", "2024-01-29", "2024-02-01", "2024-01")]
    [InlineData("America/New_York", "2024-02-01", "2024-02-03", "2024-02")]
    [InlineData("Europe/Berlin", "2024-01-30", "2024-02-02", "2024-01 2024-02")]
    public void Dates_in_UTC_add_no_month_of_a_few_hours(string zone, string from, string to, string expected)
    {
        var rows = Enumerable.Range(0, 24 * 8).Select(hour => $"{1_706_400_000 + (3600 * hour)},{hour % 5}\n");
        var weather = cli.Folder.Write("winter.csv", $"time,temp_c\n{string.Concat(rows)}");

        var run = Cli.Run([
            "simulate",
            "--site",
            Cli.FamilyHouse,
            "--weather",
            weather,
            .. Quick,
            "--controller=heating-curve",
            "--set=tariff=null",
            $"--set=site.time_zone={zone}",
            "--from",
            from,
            "--to",
            to,
            "--report",
            PagePath,
            "--json",
        ]);

        var months = run.Json.GetProperty("months").EnumerateArray().ToList();
        Assert.Equal(expected.Split(' '), months.Select(month => month.GetProperty("month").GetString()));
        Assert.Equal(run["bill"], months.Sum(month => month.GetProperty("bill").GetDouble()), 1e-4);
        Assert.Equal(
            months.Count,
            Regex.Matches(File.ReadAllText(PagePath), "(Jan|Feb) 24").DistinctBy(m => m.Value).Count()
        );
    }

    [Fact]
    public void A_block_is_drawn_as_the_mean_and_the_range_of_its_flats()
    {
        string[] files = ["--site", Repository.File("config/apartment-block.yaml"), .. cli.Files[2..]];
        Cli.Run([
            "simulate",
            .. files,
            .. Quick,
            $"--to={Day.At(24)}",
            "--controller=heating-curve",
            "--report",
            PagePath,
        ]);

        var page = File.ReadAllText(PagePath);
        Assert.Matches("(?s)<b>Mean of the 22 zones.*coldest.*warmest", page);
        Assert.DoesNotContain("<b>Room,", page);
    }

    [FactWith(Needs.Chromium)]
    public async Task In_print_the_quote_has_a_sheet_and_swatches_titles_and_column_heads_stay()
    {
        Cli.Run([
            "simulate",
            .. cli.Files,
            .. Quick,
            $"--to={Day.At(24)}",
            "--compare",
            "--language=de",
            "--report",
            PagePath,
        ]);
        await using var browser = await Browser.OpenAsync($"file://{PagePath}", 360, 740);
        await browser.LookAsync("quote");

        // An A4 sheet within margins of 15 mm has 680 by 1009 CSS pixels.
        await browser.Page.SetViewportAsync(new() { Width = 680, Height = 1009 });
        await browser.Page.EmulateMediaTypeAsync(MediaType.Print);
        Task<bool> All(string selector, string holds) =>
            browser.Page.EvaluateFunctionAsync<bool>(
                $"s => {{ const all = [...document.querySelectorAll(s)]; return all.length > 0 && all.every(e => {holds}); }}",
                selector
            );

        Assert.True(await All("#quote", "e.getBoundingClientRect().bottom < 1009"));
        Assert.True(await All("#details", "getComputedStyle(e).breakBefore == 'page'"));
        Assert.True(
            await All("figcaption i, .bar", "e.offsetHeight > 4 && e.clientHeight == 0"),
            "Only borders print."
        );
        Assert.True(await All("figure", "getComputedStyle(e).breakInside == 'avoid'"));
        Assert.True(await All("table", "e.tHead?.rows.length == 1 && e.offsetWidth <= 680"));
    }

    [Fact]
    public void A_good_fit_says_so_and_leaves_a_hole_in_its_log_open()
    {
        var log = Log(hour => hour is >= 240 and < 384 ? null : 0);

        var fit = Cli.Run("fit", "--log", log, "--report", PagePath);

        var page = File.ReadAllText(PagePath);
        Assert.Matches("(?s)^A good fit: .*For the zone in the site file:.*loss_w_k", fit.Out);
        Assert.Matches("(?s)A good fit.*a gap from 1[34] Mar 2024 .* to (19|20) Mar 2024.*<pre>", page);

        // The six days are a fifth of the axis, and no stroke may cross them.
        var strokes = Regex.Matches(page, "<polyline points=\"([^\"]*)\"[^>]*stroke-width:1.5");
        Assert.True(strokes.Count >= 6);
        Assert.All(
            strokes,
            stroke =>
            {
                var xs = stroke
                    .Groups[1]
                    .Value.Split(' ')
                    .Select(point => Files.Typed.Number(point.Split(',')[0])!.Value)
                    .ToList();
                Assert.All(xs.Zip(xs.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0, 20));
            }
        );
    }

    [Fact]
    public void A_fit_that_is_worse_than_no_change_offers_no_lines()
    {
        // In the last third, the heat meter shows heat that never reaches the room.
        var log = Log(hour => hour > 480 && hour / 24 % 2 == 0 ? 8 : 0);

        var (text, json) = (
            Cli.Run("fit", "--log", log, "--report", PagePath).Out,
            Cli.Run("fit", "--log", log, "--json").Json
        );

        Assert.Equal(("poor", ""), (json.GetProperty("verdict").GetString(), json.GetProperty("yaml").GetString()));
        Assert.All(
            [text, File.ReadAllText(PagePath)],
            output =>
            {
                Assert.Contains("A poor fit", output);
                Assert.DoesNotContain("For the zone in the site file", output);
            }
        );
    }

    /// <summary>Thirty days of a room of 150 W/K and 12 kWh/K, under weather and heat that change from day to day.</summary>
    /// <param name="falseKw">What the log adds to an hour's heat. Null leaves the hour out.</param>
    private string Log(Func<int, double?> falseKw)
    {
        var (rows, roomC) = (new List<string> { "time,room_c,outdoor_c,heat_kw" }, 21.0);
        for (var hour = 0; hour < 720; hour++)
        {
            var (outdoorC, heatKw) = (3 + (3 * Math.Sin(hour / 17.0)), 2.7 + Math.Sin(hour / 11.0));
            roomC += (heatKw - (0.15 * (roomC - outdoorC))) / 12;
            rows.AddRange(
                falseKw(hour) is { } kw ? [$"{Day.At(hour)},{roomC:0.00},{outdoorC:0.00},{heatKw + kw:0.00}"] : []
            );
        }

        return cli.Folder.Write("log.csv", string.Join('\n', rows));
    }
}
