using Hems.Model.Sites;
using Hems.Runtime.Operators;
using Hems.Storage;
using Hems.Storage.History;
using Microsoft.AspNetCore.Http;
using NodaTime;

namespace Hems.Web;

/// <summary>The operator's monthly statement.</summary>
internal static class StatementRoute
{
    public static Reply Answer(IQueryCollection query, Site site, Store store, Instant now)
    {
        var format = query["format"].FirstOrDefault("json");
        var date = query["date"].FirstOrDefault() is { } text
            ? HistoryView.ParseDate(text)
            : now.InZone(site.Location.TimeZone).Date;

        // A whole year, or a misspelt key, must not be answered with some other month's figures.
        var isAmiss = query["date"] is [{ Length: 4 }, ..] || query.Keys.Any(key => key is not ("date" or "format"));
        if (date is null || isAmiss || format is not ("json" or "csv"))
        {
            return Reply.Refusal(400, "date is a month such as 2027-01, and format is json or csv");
        }

        if (store.Read(database => new Statement(site, date.Value, database)) is not { } statement)
        {
            return Reply.Refusal(503, "the store cannot be read");
        }

        return format == "csv" ? Reply.Csv(statement.Csv()) : Reply.Json(statement.Json(now));
    }
}
