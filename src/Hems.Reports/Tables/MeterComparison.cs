using Hems.Model;
using Hems.Simulation;
using Hems.Simulation.Metered;

namespace Hems.Reports.Tables;

/// <summary>
/// A meter's real bill beside the simulated ones. The saving is between two simulations, so that what the model gets
/// wrong about the home does not count as saved.
/// </summary>
/// <param name="Behind">The equipment that the meter has seen.</param>
/// <param name="Outcomes">Of one scenario, with the usual controller among them.</param>
internal sealed record MeterComparison(MeterYear Year, IReadOnlyList<Equipment> Behind, IReadOnlyList<Outcome> Outcomes)
{
    private Outcome Without => Outcomes.First(each => each.Scenario.Controller == MeterYear.Usual(each.Scenario.Site));

    private double? WithHems =>
        Outcomes.FirstOrDefault(each => each.Scenario.Controller == ControllerKind.Mpc)?.Indicators.Bill;

    public static string Words(IEnumerable<Equipment> equipment) =>
        string.Join(
            " and ",
            equipment.Select(each =>
                each switch
                {
                    Equipment.HeatPump => "the heat pump",
                    Equipment.Battery => "the battery",
                    _ => "cars or appliances",
                }
            )
        );

    /// <summary>Signs that the files and the site do not fit together.</summary>
    public static IEnumerable<string> Doubts(MeterYear year, bool addsHeating)
    {
        if (year.NegativeKwh > 0.05 * year.HouseholdKwh)
        {
            yield return $"the household's load comes out {year.NegativeKwh:0} kWh below zero. Check the size of the PV, "
                + "the files' time "
                + $"zones{(year.Modelled.Count > 0 ? ", and the site's figures for " + Words(year.Modelled) : "")}.";
        }

        if (
            year is { PvSource: PvSource.Modelled, FirstExport: { } first }
            && (first - year.Period.Start).TotalDays > 60
        )
        {
            yield return $"the meter first exports at {first}, but the PV is modelled throughout. If it came later, "
                + $"add --from {first}.";
        }

        if (addsHeating && year.ColdToWarm > 2)
        {
            yield return $"the household's load is {year.ColdToWarm:0.0} times as high in the cold as in the warmth. If "
                + "electric heating is in it, it counts twice beside the site's heat pump. Check --behind-meter.";
        }
    }

    public Fields Json() =>
        new()
        {
            ["import_kwh"] = Year.ImportKwh,
            ["export_kwh"] = Year.ExportKwh,
            ["pv_kwh"] = Year.PvKwh,
            ["pv"] = Spelling.Word(Year.PvSource),
            ["household_kwh"] = Year.HouseholdKwh,
            ["bill"] = Year.Bill,
            ["bill_without_hems"] = Without.Indicators.Bill,
            ["bill_with_hems"] = WithHems,
            ["saving"] = Without.Indicators.Bill - WithHems,
            ["notes"] = Notes().ToArray(),
        };

    /// <param name="home">What was simulated, as the start of a sentence.</param>
    public IEnumerable<string> Lines(string home)
    {
        var without = Math.Round(Without.Indicators.Bill, 2);
        yield return $"In these {Year.Period.Duration.TotalDays:0} days the meter imported {Year.ImportKwh:0} kWh "
            + "and exported "
            + $"{Year.ExportKwh:0} kWh. At the tariff, that cost {Year.Bill:0.00} {Year.Site.Currency}.";
        yield return WithHems is { } bill && Math.Round(bill, 2) is var with
            ? $"{home} comes to {Money(without)} without Hems and {Money(with)} with it, so Hems would have "
                + (with <= without ? $"saved {Money(without - with)}." : $"cost {Money(with - without)} more.")
            : $"{home} comes to {Money(without)} without Hems.";
        foreach (var note in Notes())
        {
            yield return $"- {note}";
        }
    }

    private string Money(double sum) => $"{sum:0.00} {Without.Scenario.Site.Currency}";

    private IEnumerable<string> Notes()
    {
        var (site, simulated) = (Without.Scenario.Truth, Without.Indicators);
        yield return $"The household used {Year.HouseholdKwh:0} kWh. "
            + Year.PvSource switch
            {
                PvSource.Measured =>
                    $"That is with {Year.PvKwh:0} kWh of measured PV. The simulation models its own, which gives "
                        + $"{simulated.PvKwh:0} kWh.",
                PvSource.Modelled =>
                    $"That is with {Year.PvKwh:0} kWh of PV that was not measured, but modelled for "
                        + $"{Year.Site.Pv.Sum(array => array.PeakKw):0.##} kWp from the weather.",
                _ => "The meter shows no export, so the home is taken to have had no PV.",
            };
        if (Year.Modelled.Count > 0)
        {
            yield return $"The meter also saw {Words(Year.Modelled)}, for which a modelled {Year.ModelledKwh:0} kWh "
                + "were taken off. "
                + "The household keeps each week's remaining energy, in the shape of the built-in profile.";
        }

        if (Behind.Except(Year.Modelled).ToList() is [_, ..] measured)
        {
            yield return $"The measured power of {Words(measured)} was taken off.";
        }

        var added = MeterYear.EquipmentOf(site).Except(Behind).ToList();
        added.AddRange(site is { HasHeating: true, Tariff.HeatPump: not null } ? [Equipment.HeatPump] : []);
        yield return added.Count > 0
            ? $"The simulated bills include {Words(added)}, which this meter did not see, so they do not compare "
                + "with its bill."
            : $"Without Hems, the simulation imports {simulated.ImportKwh:0} kWh and exports "
                + $"{simulated.ExportKwh:0} kWh. Where that "
                + "is not the meter's, the equipment differs or the model errs. Neither counts as saved.";
    }
}
