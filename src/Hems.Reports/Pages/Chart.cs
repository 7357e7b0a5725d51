using System.Net;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Hems.Reports.Pages;

/// <summary>A figure as inline SVG, with its title and legend in HTML.</summary>
internal sealed class Chart
{
    /// <summary>Okabe and Ito's colours, which people with any colour vision can tell apart.</summary>
    private static readonly string[] Colours = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#555555"];

    private readonly string title;
    private readonly List<string> legend = [];
    private readonly PlotModel model = new()
    {
        DefaultFont = "sans-serif",
        DefaultFontSize = 13,
        PlotAreaBorderThickness = new OxyThickness(0, 0, 0, 1),
        PlotMargins = new OxyThickness(52, 6, 24, 26),
    };

    private Chart(string title, Axis across)
    {
        this.title = title;
        model.Axes.Add(across);
        model.Axes.Add(
            new LinearAxis
            {
                MajorGridlineStyle = LineStyle.Solid,
                MajorGridlineColor = OxyColor.Parse("#E4E4E4"),
                TickStyle = TickStyle.None,
                IntervalLength = 32,
                MaximumPadding = 0.04,
            }
        );
    }

    public static Chart OverTime(string title, bool days) =>
        new(
            title,
            new DateTimeAxis
            {
                StringFormat = days ? "d MMM" : "ddd HH:mm",
                IntervalLength = 100,
                MinorTickSize = 0,
            }
        );

    public static Chart OverCategories(string title, IReadOnlyList<string> names)
    {
        var axis = new CategoryAxis
        {
            Position = AxisPosition.Bottom,
            MajorStep = Math.Ceiling(names.Count / 13.0),
            MinorTickSize = 0,
        };
        axis.Labels.AddRange(names);
        (axis.Minimum, axis.Maximum) = (-0.5, names.Count - 0.5);
        return new Chart(title, axis);
    }

    public static Chart OverNumbers(string title) =>
        new(
            title,
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                MinorTickSize = 0,
                MinimumPadding = 0.03,
                MaximumPadding = 0.03,
            }
        );

    /// <summary>A mark for each point.</summary>
    public Chart Marks(string name, IEnumerable<(double X, double Y)> points, bool joined = false, double size = 3.5)
    {
        var known = points.Select(point => new DataPoint(point.X, point.Y)).ToList();
        if (known.Count > 0)
        {
            var colour = Next(name);
            var marks = new LineSeries
            {
                Color = colour,
                LineStyle = joined ? LineStyle.Solid : LineStyle.None,
                StrokeThickness = 1.5,
                MarkerType = MarkerType.Circle,
                MarkerFill = colour,
                MarkerSize = size,
            };
            marks.Points.AddRange(known);
            model.Series.Add(marks);
            model.Axes[1].MinimumPadding = 0.06;
        }

        return this;
    }

    /// <summary>The line breaks where values are missing.</summary>
    public Chart Line(string name, IEnumerable<(DateTime Time, double? Value)> points)
    {
        var known = points.Where(point => point.Value is not null).ToList();
        if (known.Count > 0)
        {
            var line = new LineSeries { Color = Next(name), StrokeThickness = 1.5 };
            if ((known[^1].Time - known[0].Time).TotalDays is > 360 and < 800 && model.Axes[0] is DateTimeAxis axis)
            {
                // Left alone, the axis would mark only the first of January.
                axis.IntervalType = DateTimeIntervalType.Months;
            }

            var holes = Holes.In([.. known.Select(point => point.Time)]).Select(hole => hole.To).ToHashSet();
            foreach (var (time, value) in known)
            {
                line.Points.AddRange(holes.Contains(time) ? [DataPoint.Undefined] : []);
                line.Points.Add(new DataPoint(DateTimeAxis.ToDouble(time), value!.Value));
            }

            model.Series.Add(line);
        }

        return this;
    }

    /// <summary>One of <paramref name="groups"/> bars in each category.</summary>
    public Chart Bars(string name, IEnumerable<double> values, int groups)
    {
        var (width, left) = (0.8 / groups, -0.4 + (0.8 * legend.Count / groups));
        var bars = new RectangleBarSeries { FillColor = Next(name), StrokeThickness = 0 };
        foreach (var (i, value) in values.Index())
        {
            bars.Items.Add(new RectangleBarItem(i + left, 0, i + left + width, value));
        }

        model.Series.Add(bars);
        return this;
    }

    public string Html()
    {
        const int Width = 900;
        const int Height = 240;
        var svg = SvgExporter.ExportToString(
            model,
            Width,
            Height,
            isDocument: false,
            useVerticalTextAlignmentWorkaround: true
        );
        var body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];

        // Clip paths are numbered from 1 in each figure, and would clash in one page.
        body = Regex.Replace(body, " clip-path=\"[^\"]*\"|<defs>.*?</defs>", "", RegexOptions.Singleline);
        var keys = legend.Select(
            (name, i) => $"<span><i style=\"color:{Colours[i]}\"></i>{WebUtility.HtmlEncode(name)}</span>"
        );
        var label = WebUtility.HtmlEncode(title);
        return $"<figure><figcaption><b>{label}</b> {string.Join(' ', keys)}</figcaption>"
            + $"<div class=\"wide\"><svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-label=\"{label}\">{body}</div></figure>";
    }

    private OxyColor Next(string name)
    {
        legend.Add(name);
        return OxyColor.Parse(Colours[legend.Count - 1]);
    }
}
