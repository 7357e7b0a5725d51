using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Series;
using Hems.Model.Tariffs;
using NodaTime;

namespace Hems.Model.Tests;

public sealed class EquipmentTests
{
    private static readonly DateTimeZone Berlin = ExampleSites.FamilyHouse.Location.TimeZone;

    [Theory]
    [InlineData(2, 35, 3.5)]
    [InlineData(-7, 55, 3.5 * (328.15 / 62) / (308.15 / 33))]
    [InlineData(30, 25, 3.5 * (298.15 / 15) / (308.15 / 33))]
    public void COP_is_the_rated_share_of_Carnot(double outdoorC, double flowC, double cop) =>
        Assert.Equal(cop, new HeatPump { MaxHeatKw = 9 }.Cop(outdoorC, flowC), 1e-9);

    [Fact]
    public void Eight_hundred_litres_take_9_3_kWh_for_ten_kelvin() =>
        Assert.Equal(55, new HotWaterTank { VolumeL = 800, LossWPerK = 0 }.Advance(45, 9.304, 1), 1e-9);

    [Fact]
    public void A_battery_returns_the_product_of_its_efficiencies()
    {
        var battery = new Battery
        {
            CapacityKwh = 8,
            MaxChargeKw = 4,
            MaxDischargeKw = 4,
        };

        Assert.Equal(0.2, battery.Advance(battery.Advance(0.2, 2, 1), -2 * 0.95 * 0.95, 1), 1e-12);
    }

    [Fact]
    public void VAT_covers_spot_price_and_surcharge() =>
        Assert.Equal(0.119, ExampleSites.FamilyHouse.Tariff.Import.PerKwh(-50, default, Berlin), 1e-12);

    [Theory]
    [InlineData(30, 4, 29, 0.30)]
    [InlineData(30, 4, 30, 0.20)]
    [InlineData(30, 23, 59, 0.20)]
    [InlineData(31, 0, 0, 0.30)]
    [InlineData(31, 3, 30, 0.20)]
    [InlineData(29, 23, 30, 0.30)]
    public void A_window_wraps_over_midnight_in_local_time(int dayUtc, int hourUtc, int minute, double price)
    {
        // 30 March 2024 is a Saturday in winter time; Sunday morning is in summer time.
        var weekend = new RateWindow(new LocalTime(5, 30), new LocalTime(1, 0), 0.20)
        {
            Days = [IsoDayOfWeek.Saturday, IsoDayOfWeek.Sunday],
        };
        var rate = new Rate { PricePerKwh = 0.30, Windows = [weekend] };

        Assert.Equal(price, rate.PerKwh(0, Instant.FromUtc(2024, 3, dayUtc, hourUtc, minute), Berlin));
    }

    [Theory]
    [InlineData(6, 12, 1.5)]
    [InlineData(48, 12, 3)]
    [InlineData(84, 24, 3.5)]
    public void A_series_gives_weighted_means_and_repeats_its_last_day(int fromHour, int hours, double mean)
    {
        var series = new TimeSeries(default, Duration.FromHours(12), [1, 2, 3, 4]);

        Assert.Equal(mean, series.Mean(series.Start + Duration.FromHours(fromHour), Duration.FromHours(hours)));
    }
}
