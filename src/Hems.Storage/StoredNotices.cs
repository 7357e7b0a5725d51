namespace Hems.Storage;

/// <summary>
/// A file format: for each target of alarms, by its fingerprint, what it knows and what it is still owed.
/// </summary>
internal sealed record StoredNotices(Dictionary<string, StoredNews> Targets);

internal sealed record StoredNews(StoredTold[] Told, StoredNotice[] Waiting);

/// <summary>An alarm of whose start a notice has been made.</summary>
/// <param name="Relapses">How often it has come back within a day of its end.</param>
/// <param name="Ended">When the notice of its end was made, in Unix seconds.</param>
internal sealed record StoredTold(string Part, StoredNotice Start, int Relapses, long? Ended);

/// <summary>One message. Times are Unix seconds.</summary>
/// <param name="Id">The same in each attempt, so that a receiver can tell a repeat.</param>
/// <param name="Event"><c>started</c>, <c>ended</c> or <c>test</c>.</param>
/// <param name="Part">Null where it could be an address or a topic.</param>
internal sealed record StoredNotice(
    string Id,
    string Event,
    string Kind,
    string? Part,
    long Since,
    long? Until,
    string Message,
    string Advice
);
