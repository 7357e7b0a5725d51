using Hems.Model.Assets;
using Hems.Model.Sites;
using Hems.Reports.Phrases;
using Hems.Reports.Tables;
using Hems.Simulation;
using Hems.Simulation.Results;
using Hems.Simulation.Sizing;

namespace Hems.Reports.Quotes;

/// <summary>What a home's energy costs with the offered equipment, beside what a customer could have instead.</summary>
internal sealed class Quote
{
    private const double LeastEurosWithoutCents = 200;

    /// <param name="outcomes">Of one scenario under different controllers. The offer is Hems, or else the first.</param>
    public Quote(IReadOnlyList<Outcome> outcomes, Wording words)
    {
        var shown = Outcome.Distinct(outcomes).OrderBy(each => each.Scenario.Controller != ControllerKind.Mpc).ToList();
        Words = words;
        Scenario = shown[0].Scenario;
        Controlled = shown.ConvertAll(Under);
        var usual = Site.Control.Season == Season.Cooling ? ControllerKind.Thermostat : ControllerKind.HeatingCurve;
        var index = shown.FindIndex(each => each.Scenario.Controller == usual);
        Usual = index > 0 ? Controlled[index] : Controlled.ElementAtOrDefault(1);

        // A boiler follows a curve too, and does not store heat ahead as Hems does.
        var heated = shown[Math.Max(0, index)].Indicators;
        HeatKwh = heated.HeatKwh + heated.HotWaterKwh + heated.SourcesKwh.Electric() + heated.SourcesKwh.Bought();
        Span = new CostSpan(Offer.Appraisal);
    }

    public Wording Words { get; }

    public Scenario Scenario { get; }

    public Site Site => Scenario.Truth;

    public CostSpan Span { get; }

    /// <summary>The offered equipment under each controller, the offer first.</summary>
    public IReadOnlyList<Alternative> Controlled { get; }

    public Alternative Offer => Controlled[0];

    /// <summary>The same equipment as it usually runs. Null where no controllers were compared.</summary>
    public Alternative? Usual { get; }

    /// <summary>Homes with less equipment, the most similar first. Empty before <see cref="WithReferences"/>.</summary>
    public IReadOnlyList<Alternative> References { get; private set; } = [];

    public IEnumerable<Alternative> All => Controlled.Concat(References);

    /// <summary>The offer's figures come from a quick estimate, which knows no emissions and no comfort.</summary>
    public bool IsEstimate { get; init; }

    /// <summary>What a boiler would have to supply in the period.</summary>
    public double HeatKwh { get; }

    public bool ComparesGas => Site is { HasHeating: true, Grid.IsIsland: false, Control.Season: not Season.Cooling };

    /// <summary>All sums of a quote have cents, or none has.</summary>
    private int Decimals =>
        Span.IsYear || All.Max(each => Math.Abs(each.Bill)) >= Site.Money.FromEuros(LeastEurosWithoutCents)
            ? 0
            : Site.Money.Decimals;

    /// <summary>Simulates the homes with less equipment. They need no plans, so a year takes about a second.</summary>
    public Quote WithReferences()
    {
        Appraisal Run(Scenario home) => new(home.Site, ClosedLoop.Run(home));
        var hasOwnPower = Site.Pv.Any(array => array.PeakKw > 0) || Site.Batteries.Count > 0;
        var references = new List<Alternative>();
        if (ComparesGas)
        {
            references.Add(WithBoiler(SameWithGas(Run(ReferenceHomes.WithoutHeating(Scenario)))));
        }

        if (hasOwnPower && ComparesGas)
        {
            references.Add(WithBoiler(GasAndGrid(Run(ReferenceHomes.GridOnly(Scenario)))));
        }

        if (hasOwnPower && Site is { HasHeating: false, Grid.IsIsland: false })
        {
            references.Add(GridAlone(Run(ReferenceHomes.GridOnly(Scenario))));
        }

        References = references;
        return this;
    }

    public string Money(double sum) => $"{Words.Number(sum, Decimals)} {Site.Currency}";

    /// <summary>The difference between the two bills, with its share of the other's where a share makes sense.</summary>
    /// <param name="signed">It is then negative where the offer is the dearer.</param>
    public string Difference(Alternative other, bool signed = false)
    {
        // The bills are rounded first, so that the figures on the page add up.
        double Shown(Alternative home) => Math.Round(Span.FromPeriod(home.Bill), Decimals);
        var difference = signed ? Shown(other) - Shown(Offer) : Math.Abs(Shown(other) - Shown(Offer));
        var share = Shown(other) > 0 && Offer.Bill >= 0 ? $" ({Words.Percent(difference / Shown(other))})" : "";
        return Money(difference) + share;
    }

    /// <summary>A year's energy, repayment and upkeep. It is for whole years only.</summary>
    public string Total(Alternative home) => Money(Span.FromPeriod(home.Bill) + home.Annuity);

    private Alternative Under(Outcome outcome)
    {
        var kind = outcome.Scenario.Controller;
        var name = ControllerWords.Name(kind, Site, Words);
        return new(name, ControllerWords.Meaning(kind, Site, Words), new Appraisal(Site, outcome.Indicators))
        {
            Phrase = kind switch
            {
                ControllerKind.Mpc => Words.Say("with Hems", "mit Hems"),
                _ when !Site.HasHeating => Words.Say("without Hems", "ohne Hems"),
                ControllerKind.HeatingCurve => Words.Say("with the heat pump on its own", "mit der Wärmepumpe allein"),
                _ => Words.Say($"with a {name.ToLowerInvariant()}", $"mit {name}"),
            },
        };
    }

    private Alternative SameWithGas(Appraisal electricity) =>
        new(
            Words.Say("Gas boiler", "Gasheizung"),
            Words.Say(
                "A boiler in place of the heat pump, without Hems. All else is the same.",
                "Ein Gaskessel statt der Wärmepumpe, ohne Hems. Alles andere bleibt gleich."
            ),
            electricity
        )
        {
            Phrase = Words.Say("with a gas boiler", "mit einer Gasheizung"),
        };

    private Alternative GasAndGrid(Appraisal electricity) =>
        new(
            Words.Say("Gas boiler and grid only", "Nur Gasheizung und Netzstrom"),
            Words.Say("A boiler, no PV and no battery.", "Ein Gaskessel, keine PV und keine Batterie."),
            electricity
        )
        {
            Phrase = Words.Say("with gas and the grid only", "nur mit Gas und Netzstrom"),
        };

    private Alternative GridAlone(Appraisal electricity) =>
        new(
            Words.Say("Grid only", "Nur Netzstrom"),
            Words.Say("No PV and no battery.", "Keine PV und keine Batterie."),
            electricity
        )
        {
            Phrase = Words.Say("with the grid only", "nur mit Netzstrom"),
        };

    /// <summary>Solar collectors stay, since their heat is not among what the boiler supplies.</summary>
    private Alternative WithBoiler(Alternative home)
    {
        var (boiler, offered) = (Site.Economics.GasBoiler, Offer.Appraisal);
        static bool IsCollector(string part) => part == "collector";
        return home with
        {
            Bill = home.Bill + boiler.Bill(HeatKwh, offered.Years),
            Co2Kg = home.Co2Kg + boiler.Co2Kg(HeatKwh),
            Investment = home.Investment + (boiler.Price ?? 0) + offered.InvestmentIn(IsCollector),
            Annuity =
                home.Annuity
                + Site.Economics.Annuity(boiler.Price ?? 0, boiler.LifetimeYears)
                + offered.AnnuityOf(IsCollector),
        };
    }
}
