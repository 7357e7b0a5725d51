using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Tests;

public sealed class PriceAttributeTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>Each holds 80 and then 120 EUR/MWh. The letters A to C stand for three full hours.</summary>
    [Theory]
    [InlineData("""
        {"unit": "kWh", "price_in_cents": false, "tomorrow_valid": true,
         "raw_today": [{"start": A, "end": B, "value": 0.08}], "raw_tomorrow": [{"start": B, "end": C, "value": 0.12}]}
        """)]
    [InlineData("""
        {"unit": "kWh", "price_in_cents": true, "tomorrow_valid": false, "raw_tomorrow": [{"start": C, "value": 0}],
         "raw_today": [{"start": A, "end": B, "value": 8}, {"start": B, "end": C, "value": 12}]}
        """)]
    [InlineData("""
        {"unit": "MWh", "price_in_cents": false,
         "raw_today": [{"start": A, "value": 80}, {"start": B, "value": 120}],
         "raw_tomorrow": [{"start": C, "value": null}]}
        """)]
    [InlineData("""
        {"entity_id": "sensor.epex", "state": "0.08", "attributes": {"data": [
         {"start_time": A, "end_time": B, "price_per_kwh": 0.08},
         {"start_time": B, "end_time": C, "price_per_kwh": 0.12}]}}
        """)]
    [InlineData("""
        {"unit_of_measurement": "€/kWh", "prices_today": [{"time": A, "price": 0.08}],
         "prices_tomorrow": [{"time": B, "price": "0.12"}], "prices": [{"time": A, "price": 9}]}
        """)]
    [InlineData("""
        {"unit_of_measurement": "øre/kWh", "raw_tomorrow": null,
         "raw_today": [{"hour": A, "price": 8}, {"hour": B, "price": 12}]}
        """)]
    [InlineData("""
        {"unit_of_measurement": "kr/kWh", "rates": [{"start": B, "price": 0.12}, {"start": A, "price": 0.08}]}
        """)]
    public void The_shape_and_the_unit_are_found(string json)
    {
        var prices = Read(json);

        Assert.Equal((Instant.FromUtc(2027, 1, 4, 23, 0), Duration.FromHours(1)), (prices.Start, prices.Step));
        Assert.Equal([80, 120], prices.Values.ToArray().Select(perMwh => Math.Round(perMwh, 6)));
    }

    [Theory]
    [InlineData("""{"raw_today": [{"start": A, "value": 8}, {"start": B, "value": 9}]}""", "does not say in which unit")]
    [InlineData("""{"unit": "kWh", "raw_today": [{"start": A, "value": 8}]}""", "does not say in which unit")]
    [InlineData("""{"unit_of_measurement": "EUR", "data": [{"start": A, "value": 8}]}""", "\"EUR\" is no known unit")]
    [InlineData("""{"raw_today": [{"start": A, "cost": 8}]}""", "the price? Its items have \"start\", \"cost\"")]
    [InlineData("""{"buy": [{"start": A, "price": 8}], "sell": [{"start": A, "price": 4}]}""", "several lists")]
    [InlineData("""{"data": [{"start": "2027-01-05T00:00", "price_per_kwh": 1}]}""", "times have no offset")]
    [InlineData("""{"data": [{"start": "soon", "price_per_kwh": 1}]}""", "start is \"soon\"; expected a time")]
    [InlineData("""{"data": [{"start": A, "price_per_kwh": "dear"}]}""", "price_per_kwh is \"dear\"; expected a number")]
    [InlineData("""{"data": [{"start": B, "end": A, "price_per_kwh": 1}]}""", "does not end after that")]
    public void What_is_unclear_is_refused_with_its_cause(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(json)).Message);

    [Fact]
    public void Options_name_the_fields_the_unit_and_the_zone_in_the_night_with_an_hour_twice()
    {
        var items = new[] { (1, 5), (2, 6), (2, 7), (3, 8) }.Select(each =>
            $$"""{"from": "2026-10-25 0{{each.Item1}}:00", "cost": {{each.Item2}}, "price": 99}"""
        );
        var options = new ReadOptions
        {
            Columns = new Dictionary<string, string> { ["time"] = "from", ["price_eur_mwh"] = "cost" },
            Units = new Dictionary<string, string> { ["price_eur_mwh"] = "ct/kWh" },
            TimeZone = DateTimeZoneProviders.Tzdb["Europe/Berlin"],
        };

        var prices = Read($$"""{"rates": [{{string.Join(',', items)}}]}""", options);

        Assert.Equal(Instant.FromUtc(2026, 10, 24, 23, 0), prices.Start);
        Assert.Equal([50, 60, 70, 80], prices.Values.ToArray());
    }

    [Fact]
    public void Slots_of_unlike_lengths_keep_their_bounds()
    {
        var prices = Read("""
            {"data": [{"start": A, "end": "2027-01-05T01:29:59+01:00", "price_ct_per_kwh": 8},
                      {"start": "2027-01-05T01:30+01:00", "end": "2027-01-05T03:30+01:00", "price_ct_per_kwh": 12}]}
            """);

        Assert.Equal(Duration.FromMinutes(30), prices.Step);
        Assert.Equal([80, 80, 80, 120, 120, 120, 120], prices.Values.ToArray());
    }

    private TimeSeries Read(string json, ReadOptions? options = null)
    {
        foreach (var (hour, letter) in "ABC".Index())
        {
            json = json.Replace($": {letter}", $": \"2027-01-05T0{hour}:00:00+01:00\"", StringComparison.Ordinal);
        }

        return DataFile.Prices(folder.Write("entity.json", json), options).Content.PerMwh;
    }
}
