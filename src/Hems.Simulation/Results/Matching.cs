using Hems.Model.Sites;

namespace Hems.Simulation.Results;

/// <summary>How well a site's own supply of a form of energy meets its load, with stores (Cao et al. 2013).</summary>
/// <param name="CoveredKwh">The part of the load that was met from the site's own supply.</param>
/// <param name="KeptKwh">The part of that supply which was used or stored on the site.</param>
public readonly record struct Matching(double LoadKwh, double CoveredKwh, double MadeKwh, double KeptKwh)
{
    /// <summary>The on-site energy fraction.</summary>
    public double? Oef => Indicators.Ratio(CoveredKwh, LoadKwh);

    /// <summary>The on-site energy matching.</summary>
    public double? Oem => Indicators.Ratio(KeptKwh, MadeKwh);

    /// <summary>The weighted matching index. An index that is not defined is left out, with its weight.</summary>
    public static double? Wmi(Indicators of, MatchingWeights weights)
    {
        (double? Index, double Weight)[] terms =
        [
            (of.Electricity.Oef, weights.OefElectricity),
            (of.Electricity.Oem, weights.OemElectricity),
            (of.Heat.Oef, weights.OefHeat),
            (of.Heat.Oem, weights.OemHeat),
            (of.Cold.Oef, weights.OefCold),
            (of.Cold.Oem, weights.OemCold),
        ];
        return Indicators.Ratio(
            terms.Sum(term => term.Index * term.Weight ?? 0),
            terms.Sum(term => term.Index is null ? 0 : term.Weight)
        );
    }

    internal Matching Plus(Matching other, double weight) =>
        new(
            LoadKwh + (other.LoadKwh * weight),
            CoveredKwh + (other.CoveredKwh * weight),
            MadeKwh + (other.MadeKwh * weight),
            KeptKwh + (other.KeptKwh * weight)
        );
}
