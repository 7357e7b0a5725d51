using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Controller.Tests.Meters;

public sealed class MeterFormTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>
    /// The seed draws the unit, the days, the steps, the separators, the order and what surrounds the table.
    /// </summary>
    [Fact]
    public void Every_combination_is_read_right_at_once_or_after_following_the_advice()
    {
        var forms =
            from time in Enum.GetValues<TimeForm>()
            from side in Enum.GetValues<SideForm>()
            from place in Enum.GetValues<UnitForm>()
            from registers in Enum.GetValues<RegisterForm>()
            select (time, side, place, registers);
        var faults = new List<string>();
        var tried = 0;
        foreach (var (seed, (time, side, place, registers)) in forms.Index())
        {
            var form = new MeterForm(time, side, place, registers, seed);
            if (form.Exists)
            {
                var saysEnough = place != UnitForm.Nowhere && registers != RegisterForm.UnknownRows;

                // From 01:00+01:00 to 00:00+01:00 are also whole days in UTC, by stamps that start their hour.
                saysEnough &= !(time == TimeForm.WithOffset && side == SideForm.UnnamedEnd);

                var text = form.Write();
                faults.AddRange(
                    Fault(form, folder.Write("meter.csv", text), saysEnough) is { } fault
                        ? [$"{form}: {fault}\n{text[..200]}"]
                        : []
                );
                tried++;
            }
        }

        Assert.True(
            faults.Count == 0,
            $"{faults.Count} of {tried}:\n"
                + $"{string.Join("\n\n", faults.Where((_, i) => i % (1 + (faults.Count / 12)) == 0))}"
        );
        Assert.True(tried > 1000);
    }

    private static string? Fault(MeterForm form, string path, bool saysEnough)
    {
        var line = "--time-zone Europe/Vienna";
        for (var attempt = 0; attempt < 4; attempt++)
        {
            string said;
            try
            {
                var options = Advised.Options(line);
                DataFile file = form.HasExport ? DataFile.Meter(path, options) : DataFile.Household(path, options);
                if (IsRight(form, file))
                {
                    return null;
                }

                said = $"Misread from {file.Coverage.Start} to {file.Coverage.End}. {string.Join(' ', file.Warnings)}";
            }
            catch (InputException refusal)
            {
                said = refusal.Message;
            }

            // Of the units and the rows that a message offers, the owner knows which is the true one.
            var advice = Advised
                .In(said)
                .Where(option => option != "--stamps start")
                .Select(option =>
                    option.StartsWith("--unit", StringComparison.Ordinal)
                        ? $"{option.Split('=')[0]}={form.Unit}"
                        : option.Replace("Kanal 2", "Kanal 1", StringComparison.Ordinal)
                )
                .ToList();
            if (
                saysEnough
                || advice.Count == 0
                || (
                    said.Contains("--unit", StringComparison.Ordinal)
                    && !said.Contains($" {form.Unit}", StringComparison.Ordinal)
                )
            )
            {
                return $"with {line}: {said}";
            }

            line += $" {string.Join(' ', advice)}";
        }

        return $"the advice does not end: {line}";
    }

    private static bool IsRight(MeterForm form, DataFile file)
    {
        bool Holds(TimeSeries? series, Func<Interval, double> kw) =>
            series is not null
            && series.Start == form.Period.Start
            && series.End >= form.Period.End
            && series.End
                <= form.Period.End
                    + Duration.FromHours(form.Dip is null && form.Period.Duration.TotalHours == 48 ? 0 : 1)
            && form.Intervals.Where(each => each.Start != form.Dip && each.End != form.Dip)
                .All(each => Math.Abs(series.Mean(each.Start, each.Duration) - kw(each)) < 1e-6);
        return Holds(file.Columns[0].Series, MeterForm.ImportKw)
            && (!form.HasExport || Holds(file["export_kw"], MeterForm.ExportKw));
    }
}
