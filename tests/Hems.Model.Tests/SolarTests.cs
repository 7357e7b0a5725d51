using System.Globalization;
using Hems.Model.Buildings;
using Hems.Model.Electricity;
using Hems.Model.Sites;
using Hems.Model.Solar;
using NodaTime;
using NodaTime.Text;

namespace Hems.Model.Tests;

public sealed class SolarTests
{
    [FactWith(Needs.RealData)]
    public void The_sun_stands_within_a_tenth_of_a_degree_of_NRELs_algorithm()
    {
        var errors = (
            from line in File.ReadLines(Repository.Data("reference/spa_reference_testdata.csv"))
            where line.Length > 0 && line[0] != '#'
            let cells = line.Split(',')
            let zenith = Number(cells[4])
            where zenith < 90
            let place = new Location(Number(cells[1]), Number(cells[2]), DateTimeZone.Utc)
            let sun = SunPosition.At(InstantPattern.General.Parse(cells[0]).Value, place)
            select double.RadiansToDegrees(Math.Acos(Math.Min(1, sun.CosIncidence(zenith, Number(cells[3])))))
        ).ToList();

        Assert.True(errors.Count > 200);
        Assert.InRange(errors.Max(), 0, 0.1);
    }

    [FactWith(Needs.RealData)]
    public void A_year_of_PV_lies_within_three_percent_of_PVWatts()
    {
        var denver = new Location(39.73, -105.18, DateTimeZone.Utc);
        var array = new PvArray
        {
            PeakKw = 4,
            TiltDeg = 20,
            Losses = 0.1408,
            InverterKw = 4 / 1.2,
        };
        var (ours, theirs, ourPlane, theirPlane) = (0.0, 0.0, 0.0, 0.0);
        var lines = File.ReadLines(Repository.Data("reference/pvwatts_8760_rackmount.csv")).Skip(18).Take(8760);
        foreach (var row in lines.Select(line => line.Split(',').Select(Number).ToArray()))
        {
            var time = Instant.FromUtc(2019, (int)row[0], (int)row[1], (int)row[2], 30) + Duration.FromHours(7);
            var sun = SunPosition.At(time, denver);
            var sky = Sky.From(sun, (row[3] * Math.Max(0, sun.CosZenith)) + row[4], row[4], null);
            ours += array.AcKw(sky, row[5]);
            theirs += row[10] / 1000;
            ourPlane += sky.On(20, 180).TotalWM2;
            theirPlane += row[7];
        }

        Assert.InRange(ourPlane / theirPlane, 0.99, 1.01);
        Assert.InRange(ours / theirs, 0.97, 1.03);
    }

    [Fact]
    public void At_midsummer_noon_the_sun_stands_south_at_the_colatitude_plus_the_tilt_of_the_earth()
    {
        var sun = SunPosition.At(Instant.FromUtc(2024, 6, 20, 12, 2), new Location(50, 0, DateTimeZone.Utc));

        Assert.Equal(40 + 23.44, sun.ElevationDeg, 0.03);
        Assert.Equal(180, sun.AzimuthDeg, 0.3);
    }

    [Theory]
    [InlineData(600, 150.0)]
    [InlineData(100, null)]
    public void A_level_surface_gets_the_global_irradiance(double ghi, double? dhi) =>
        Assert.Equal(ghi, Sky.From(new SunPosition(40, 150, 1361), ghi, dhi, null).On(0, 180).TotalWM2, 1e-9);

    [Theory]
    [InlineData(60, 180, 0.25, 2 * ((900 * 0.5 * 0.45 * 0.75) + 35))]
    [InlineData(60, 0, 0, 2 * 35)]
    [InlineData(7, 180, 0, 2 * 35)]
    [InlineData(4, 180, 0, 0)]
    public void The_cloud_cover_model_follows_the_study(double elevation, double azimuth, double cloud, double watts)
    {
        var zone = ExampleSites.FamilyHouse.Zones[0] with
        {
            SolarModel = SolarModel.CloudCover,
            Windows = [new Window { AreaM2 = 2, AzimuthDeg = 180 }],
        };

        var gainKw = zone.SolarGainKw(Sky.From(new SunPosition(elevation, azimuth, 1361), null, null, cloud));

        Assert.Equal(watts, gainKw * 1000, 1e-9);
    }

    [Fact]
    public void An_overcast_sky_passes_a_quarter_of_the_clear_one_nearly_all_diffuse()
    {
        var sun = new SunPosition(30, 180, 1361);
        var overcast = Sky.From(sun, null, null, 1);

        Assert.Equal(Sky.From(sun, null, null, 0).GhiWM2 / 4, overcast.GhiWM2, 1e-9);
        Assert.InRange(overcast.DhiWM2 / overcast.GhiWM2, 0.97, 1);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
