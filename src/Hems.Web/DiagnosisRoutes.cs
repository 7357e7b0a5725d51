using Hems.Configuration;
using Hems.Files;
using Hems.Mpc.Learning;
using Hems.Runtime.Diagnosis;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Storage.History;
using Hems.Storage.Records;
using NodaTime;
using Span = Hems.Storage.History.Span;

namespace Hems.Web;

/// <summary>What is made of the records: readiness for residents, and a day's diagnosis for the installer.</summary>
internal sealed class DiagnosisRoutes(SiteFile file, ISiteView view, Store store, ServiceClock clock)
{
    private static readonly Reply Unreadable = Reply.Refusal(503, "the store cannot be read");

    /// <summary>Readiness reads two weeks of records, so it is worked out no more often than this.</summary>
    private static readonly Duration Fresh = Duration.FromMinutes(1);

    private readonly Lock gate = new();
    private (Duration At, Reply Reply)? readiness;

    public void AddTo(InstallerRoutes routes)
    {
        routes.Add("GET", "readiness", _ => OfReadiness());
        routes.Add("GET", "diagnosis", request => OfDay(request, (_, report) => Json(report)));
        routes.Add("GET", "diagnosis/archive", request => OfDay(request, Archive));
    }

    public Reply OfReadiness()
    {
        lock (gate)
        {
            if (readiness is { } known && clock.Steady - known.At < Fresh)
            {
                return known.Reply;
            }

            var period = new Interval(clock.Now - Readiness.Memory, clock.Now);
            if (
                store.Read(database => database.BriefRecords(period)) is not { } records
                || store.Read(database => database.House(period.Start)) is not { } house
            )
            {
                return Unreadable;
            }

            var model = view.Model ?? LearntModel.Unlearnt(file.Site);
            readiness = (clock.Steady, Json(Readiness.Of(file, model, records, house, view.StandingAlarms, period.End)));
            return readiness.Value.Reply;
        }
    }

    private static Reply Json(object message) => new(200, Reply.JsonType, DiagnosisJson.Default.Bytes(message));

    private Reply OfDay(InstallerRequest request, Func<Interval, DiagnosisReport, Reply> answer)
    {
        var today = clock.Now.InZone(file.Site.Location.TimeZone).Date;
        if ((request.Query["date"].FirstOrDefault() is { } text ? HistoryView.ParseDate(text) : today) is not { } date)
        {
            return Reply.Refusal(400, $"date is {HistoryView.DateExample}");
        }

        var (_, period) = HistoryView.Bounds(file.Site, Span.Day, date);
        return store.Read(database => DiagnosisReport.Read(database, period)) is { } records
            ? answer(period, DiagnosisReport.Of(file.Site, period, records))
            : Unreadable;
    }

    private Reply Archive(Interval period, DiagnosisReport report)
    {
        if (report.Steps.Count == 0)
        {
            return Reply.Refusal(404, "this day has no record");
        }

        if (store.Read(database => DiagnosisArchive.ReadPlans(database, period)) is not { } plans)
        {
            return Unreadable;
        }

        using var zip = new MemoryStream();
        DiagnosisArchive.Write(zip, file, report, plans);
        return new Reply(200, "application/zip", zip.ToArray());
    }
}
