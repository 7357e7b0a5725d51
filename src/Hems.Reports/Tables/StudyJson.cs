using System.Globalization;
using System.Text.Json;
using Hems.Files;
using Hems.Simulation.Sizing;

namespace Hems.Reports.Tables;

/// <summary>Candidates are all judged in one way, and the estimates that led to them stand apart.</summary>
internal static class StudyJson
{
    public static void Write(Utf8JsonWriter writer, StudyWords words, IReadOnlyList<Outcome> compared)
    {
        var study = words.Study;
        writer.WriteStartObject();
        writer.WritePropertyName("best");
        if (study.Best is { } best)
        {
            WriteTrial(writer, study, best, withMonths: true);
        }
        else
        {
            writer.WriteNullValue();
        }

        WriteList(writer, "candidates", study.Candidates, trial => WriteTrial(writer, study, trial));
        var estimates = Enum.GetValues<Method>().Where(method => method != study.Method).SelectMany(study.By);
        WriteList(writer, "estimates", estimates, trial => WriteTrial(writer, study, trial));
        WriteList(writer, "representative_days", study.Days, run => WriteRun(writer, run));
        if (compared.Count > 0)
        {
            writer.WritePropertyName("compare");
            Outcome.WriteJson(writer, compared);
        }

        writer.WriteString("summary", words.Summary);
        WriteList(writer, "assumptions", words.Assumptions, writer.WriteStringValue);
        writer.WriteBoolean("interrupted", study.Interrupted);
        writer.WriteEndObject();
    }

    private static void WriteList<T>(Utf8JsonWriter writer, string name, IEnumerable<T> items, Action<T> write)
    {
        writer.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        writer.WriteEndArray();
    }

    private static void WriteTrial(Utf8JsonWriter writer, Study study, Trial trial, bool withMonths = false)
    {
        writer.WriteStartObject();
        writer.WriteStartObject("set");
        foreach (var (axis, value) in study.Axes.Zip(trial.Design.Values))
        {
            writer.WriteNumber(axis.Path, value);
        }

        writer.WriteEndObject();
        writer.WriteWord("method", trial.Method);
        writer.WriteFigure("annual_cost", trial.Appraisal.AnnualCost);
        writer.WriteFigure("score", trial.Score);
        writer.WritePropertyName("result");
        if (trial.Method == Method.Full)
        {
            IndicatorRow.WriteJson(writer, trial.Appraisal.Site, trial.Indicators, withMonths);
        }
        else
        {
            writer.WriteStartObject();
            var known = StudyTables.Estimated(trial.Appraisal.Site, trial.Method);
            IndicatorRow.WriteFigures(writer, known, trial.Indicators);
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }

    private static void WriteRun(Utf8JsonWriter writer, DayRun run)
    {
        writer.WriteStartObject();
        writer.WriteString("first", run.First.ToString("uuuu-MM-dd", CultureInfo.InvariantCulture));
        writer.WriteNumber("days", run.Days);
        writer.WriteFigure("weight", run.Weight);
        writer.WriteEndObject();
    }
}
