using Hems.Forecast.Files;
using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Tests;

/// <summary>Files as their publishers send them.</summary>
public sealed class DownloadTests
{
    [TheoryWith(Needs.RealData)]
    [InlineData("smard_2024_hour.csv", 2024)]
    [InlineData("energycharts_DE_2022.csv", 2022)]
    public void A_market_download_equals_the_clean_year(string name, int year)
    {
        var (download, clean) = (
            DataFile.Prices(Repository.Data($"downloads/{name}")).Content.PerMwh,
            DataFile.Prices(Repository.Data($"clean/prices-de-{year}.csv")).Content.PerMwh
        );

        Assert.Equal((clean.Start, clean.Step), (download.Start, download.Step));
        Assert.Equal(clean.Rounded(), download.Rounded());
    }

    [TheoryWith(Needs.RealData)]
    [InlineData("DE_Aachen_2022_dwd.epw", 11.6, 1246, true)]
    [InlineData("pvgis_tmy_45.000_8.000_2005_2023.csv", 13.56, 1435.9, false)]
    [InlineData("TRY2015_507931060546_Jahr.dat", 10.45, 1066.3, false)]
    public void A_weather_year_has_its_means_and_its_noon(string name, double tempC, double kwhPerM2, bool isEarly)
    {
        var file = DataFile.Weather(Repository.Data($"downloads/{name}"));

        Assert.Equal((8760, true), (file.Content.TempC.Count, file.IsTypical));
        Assert.Equal(tempC, file.Content.TempC.Rounded().Average(), 0.05);
        Assert.Equal(kwhPerM2, file.Content.GhiWM2.Rounded().Sum() / 1000, 0.5);
        Assert.Equal(isEarly, SunCheck.Of(file, file.Longitude ?? 6.05).Any());
    }

    [FactWith(Needs.RealData)]
    public void A_standard_profile_is_scaled_to_the_home_and_keeps_its_weekdays()
    {
        var file = DataFile.Household(Repository.Data("downloads/LP_W_EFH.csv"));
        var (monday, day) = (Instant.FromUtc(2019, 3, 4, 0, 0), Duration.FromDays(1));
        var laid = file.For(3500).Over(new Interval(monday, Instant.FromUtc(2026, 1, 1, 0, 0))).Content.LoadKw;

        Assert.Equal(35_040, file.Content.LoadKw.Count);
        Assert.Equal(1000, file.Content.LoadKw.Rounded().Sum() / 4, 0.5);
        Assert.Equal(
            3.5 * file.Content.LoadKw.Mean(monday, day / 2),
            laid.Mean(Instant.FromUtc(2025, 3, 3, 0, 0), day / 2),
            1e-9
        );
    }

    [TheoryWith(Needs.RealData)]
    [InlineData("awattar_AT_2024-03-31.json", 24, 60)]
    [InlineData("awattar_AT_2024-10-27.json", 24, 60)]
    [InlineData("quarter_hours_AT_2025-10-26.json", 100, 15)]
    [InlineData("quarter_hours_AT_2026-03-29.json", 92, 15)]
    [InlineData("entsoe_FI_60M_A03.xml", 48, 60)]
    [InlineData("entsoe_DE_60M_15M_overlap.xml", 48, 60)]
    [InlineData("tibber_priceinfo_nodered.json", 48, 60)]
    public void A_recorded_reply_has_its_slots_without_a_gap(string name, int count, int minutes)
    {
        var file = DataFile.Prices(Repository.Data($"api/{name}"));

        Assert.Equal((count, minutes), (file.Content.PerMwh.Count, file.Content.PerMwh.Step.TotalMinutes));
        Assert.Empty(file.Warnings);
    }

    [FactWith(Needs.RealData)]
    public void Recorded_replies_keep_their_offsets_units_and_errors()
    {
        var (meteo, sky) = (
            DataFile.Weather(Repository.Data("api/openmeteo_hourly.json")).Content,
            DataFile.Weather(Repository.Data("api/brightsky_weather_dst.json")).Content
        );

        // Local stamps one hour ahead of UTC, and wind of 4.3 and 4.6 km/h.
        Assert.Equal(Instant.FromUtc(2026, 3, 1, 23, 0), meteo.TempC.Start);
        Assert.Equal(4.45 / 3.6, meteo.WindMS!.Values[0], 1e-9);
        Assert.Null(sky.GhiWM2);
        Assert.Equal(6.1 / 3.6, sky.WindMS!.Values[0], 1e-9);
        Assert.Contains(
            "No matching data",
            Assert
                .Throws<InputException>(() => DataFile.Prices(Repository.Data("api/entsoe_no_matching_data.xml")))
                .Message,
            StringComparison.Ordinal
        );
    }
}
