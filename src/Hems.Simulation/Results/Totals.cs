using Hems.Model.Assets;

namespace Hems.Simulation.Results;

/// <summary>Joins the indicators of several stretches of time.</summary>
internal static class Totals
{
    /// <summary>No time zone is further from UTC, in which a period's dates are given.</summary>
    private const double MostOffsetHours = 14;

    public static IReadOnlyList<Indicators> ByMonth(IReadOnlyList<Indicators> days)
    {
        (int Year, int Month) MonthOf(int i)
        {
            var inward = days[Math.Clamp(i == 0 ? 1 : i - 1, 0, days.Count - 1)];
            var isEnd = i == 0 || i == days.Count - 1;
            var isSliver = Math.Round(days[i].Hours) <= MostOffsetHours && Math.Round(inward.Hours) > MostOffsetHours;
            var date = (isEnd && isSliver ? inward : days[i]).Date;
            return (date.Year, date.Month);
        }

        return
        [
            .. Enumerable
                .Range(0, days.Count)
                .GroupBy(MonthOf, i => days[i])
                .Select(month =>
                    OfDays([.. month]) with
                    {
                        Date = month.First(day => day.Date.Month == month.Key.Month).Date,
                    }
                ),
        ];
    }

    public static Indicators OfDays(IReadOnlyList<Indicators> days) => Of(days) with { Days = days };

    public static Indicators Of(IReadOnlyList<Indicators> parts) => Weighted([.. parts.Select(part => (part, 1.0))]);

    /// <param name="parts">At least one, each with how many times it counts.</param>
    public static Indicators Weighted(IReadOnlyList<(Indicators Part, double Weight)> parts)
    {
        double Sum(Func<Indicators, double> figure) => parts.Sum(each => figure(each.Part) * each.Weight);
        int Count(Func<Indicators, int> figure) => (int)Math.Round(Sum(part => figure(part)));
        Matching Match(Func<Indicators, Matching> figure) =>
            parts.Aggregate(default(Matching), (sum, each) => sum.Plus(figure(each.Part), each.Weight));
        return new Indicators
        {
            Date = parts[0].Part.Date,
            PeakImportKw = parts.Max(each => each.Part.PeakImportKw),
            PeakExportKw = parts.Max(each => each.Part.PeakExportKw),
            RoomMinC = parts.Min(each => each.Part.RoomMinC),
            RoomMaxC = parts.Max(each => each.Part.RoomMaxC),
            RoomMeanC = Sum(i => i.RoomMeanC * i.Hours) / Sum(i => i.Hours),
            Hours = Sum(i => i.Hours),
            HeatKwh = Sum(i => i.HeatKwh),
            CoolingKwh = Sum(i => i.CoolingKwh),
            HotWaterKwh = Sum(i => i.HotWaterKwh),
            SourcesKwh = parts.Aggregate(
                default(AssetValues<double>),
                (sum, each) => sum.Plus(each.Part.SourcesKwh, each.Weight)
            ),
            CollectorKwh = Sum(i => i.CollectorKwh),
            CoolingElectricKwh = Sum(i => i.CoolingElectricKwh),
            CoolingImportKwh = Sum(i => i.CoolingImportKwh),
            UnservedKwh = Sum(i => i.UnservedKwh),
            BelowDewPointKh = Sum(i => i.BelowDewPointKh),
            SeasonChanges = Count(i => i.SeasonChanges),
            SolarGainKwh = Sum(i => i.SolarGainKwh),
            HeatPumpKwh = Sum(i => i.HeatPumpKwh),
            HouseholdKwh = Sum(i => i.HouseholdKwh),
            LoadsKwh = Sum(i => i.LoadsKwh),
            CarKwh = Sum(i => i.CarKwh),
            CarShortfallKwh = Sum(i => i.CarShortfallKwh),
            PvKwh = Sum(i => i.PvKwh),
            ImportKwh = Sum(i => i.ImportKwh),
            ExportKwh = Sum(i => i.ExportKwh),
            CurtailedKwh = Sum(i => i.CurtailedKwh),
            BatteryLossKwh = Sum(i => i.BatteryLossKwh),
            ImportOutsideSurplusKwh = Sum(i => i.ImportOutsideSurplusKwh),
            Bill = Sum(i => i.Bill),
            PvAndBatterySaving = Sum(i => i.PvAndBatterySaving),
            Co2Kg = Sum(i => i.Co2Kg),
            SignalExcessKwh = Sum(i => i.SignalExcessKwh),
            ColdKh = Sum(i => i.ColdKh),
            WarmKh = Sum(i => i.WarmKh),
            ColdCost = Sum(i => i.ColdCost),
            WarmCost = Sum(i => i.WarmCost),
            OverheatingHours = Sum(i => i.OverheatingHours),
            HotWaterDemandKwh = Sum(i => i.HotWaterDemandKwh),
            HotWaterShortfallKwh = Sum(i => i.HotWaterShortfallKwh),
            CompressorStarts = Count(i => i.CompressorStarts),
            ShortCycles = Count(i => i.ShortCycles),
            Electricity = Match(i => i.Electricity),
            Heat = Match(i => i.Heat),
            Cold = Match(i => i.Cold),
            NettedByHourKwh = Sum(i => i.NettedByHourKwh),
        };
    }
}
