using Hems.Configuration;
using Hems.Model;
using Hems.Model.Control;
using Hems.Mpc.Learning;
using Hems.Runtime.State;
using Hems.Storage.Records;
using NodaTime;
using static Hems.Runtime.Diagnosis.Sentence;

namespace Hems.Runtime.Diagnosis;

internal sealed record ReadinessCheck(string Name, bool Ok, Words Message)
{
    public string Detail => Message.English;
}

/// <summary>Whether a site that is being observed can be left to Hems.</summary>
/// <param name="WouldHaveSaved">Over <paramref name="SavingDays"/>. Null without a day that can be judged.</param>
internal sealed record Readiness(
    bool Observing,
    IReadOnlyList<ReadinessCheck> Checks,
    double? WouldHaveSaved,
    int SavingDays,
    string Currency
)
{
    /// <summary>How far back records are read.</summary>
    public static readonly Duration Memory = Duration.FromDays(14);

    public bool Ready => Checks.All(check => check.Ok);

    public Words Recommendation =>
        (Observing, Ready) switch
        {
            (false, _) => new("Hems is already set to steer.", "Hems ist schon auf Steuern gestellt."),
            (_, true) => new(
                "Hems is ready to steer. Your installer can switch it on.",
                "Hems ist bereit zu steuern. Ihr Installateur kann es einschalten."
            ),
            _ => new(
                "Hems should go on observing until the open points are settled.",
                "Hems sollte weiter beobachten, bis die offenen Punkte geklärt sind."
            ),
        };

    public Words Saving =>
        WouldHaveSaved switch
        {
            null => new(
                "No saving can be estimated yet. That takes a whole observed day with meters and prices, on one tariff.",
                "Eine Ersparnis lässt sich noch nicht schätzen. Dazu braucht es einen ganzen beobachteten Tag mit "
                    + "Zählern und Preisen, bei nur einem Tarif."
            ),
            > -0.005 and < 0.005 => Say(
                $"Over {Days.English}, Hems would have cost about the same.",
                $"In {Days.German} hätte Hems etwa gleich viel gekostet."
            ),
            < 0 => Say(
                $"Over {Days.English}, Hems would have cost about {-WouldHaveSaved:0.00} {Currency} more.",
                $"In {Days.German} hätte Hems etwa {-WouldHaveSaved:0.00} {Currency} mehr gekostet."
            ),
            _ => Say(
                $"Over {Days.English}, Hems would have saved about {WouldHaveSaved:0.00} {Currency}.",
                $"In {Days.German} hätte Hems etwa {WouldHaveSaved:0.00} {Currency} gespart."
            ),
        };

    public Words Method { get; } = ForgoneSaving.Method;

    private Words Days =>
        SavingDays == 1 ? new("one day", "einem Tag") : Say($"{SavingDays} days", $"{SavingDays} Tagen");

    /// <param name="records">Those of <see cref="Memory"/> up to now.</param>
    /// <param name="house">The steps that the building is learnt from.</param>
    public static Readiness Of(
        SiteFile file,
        LearntModel model,
        IReadOnlyList<QuarterRecord> records,
        IReadOnlyList<HouseSample> house,
        IReadOnlyList<Alarm> alarms,
        Instant now
    )
    {
        var site = file.Site;
        var savings = records
            .ByDay(site.Location.TimeZone)
            .Select(day => ForgoneSaving.Of(site, day.Records))
            .OfType<double>()
            .ToList();
        var checks = new ReadinessChecks(file, records, now).All(model, house, alarms);
        var observing = !new Abilities(file).Steers;
        return new(observing, checks, savings.Count == 0 ? null : savings.Sum(), savings.Count, site.Currency);
    }
}
