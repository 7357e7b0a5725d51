using Hems.Configuration;

namespace Hems.Controller.Tests;

public sealed class SensorKeyTests
{
    private const string Inverters =
        "devices=[{name: roof, profile: sunspec, modbus: 'tcp://127.0.0.1'}, "
        + "{name: shed, profile: sunspec, modbus: 'tcp://127.0.0.1:503'}]";

    [Theory]
    [InlineData("{mqtt: a, http: 'http://a'}", "needs one of mqtt, http, entity")]
    [InlineData("{mqtt: a, field: 'a..b'}", "field is \"a..b\"; expected a path")]
    [InlineData("{mqtt: a, password: hidden}", "password is only for http")]
    [InlineData("{mqtt: a, poll_seconds: 5}", "poll_seconds is only for http")]
    [InlineData("{mqtt: a, attribute: b}", "attribute is only for an entity")]
    [InlineData("{http: 'http://me:hidden@a'}", "Move them to the keys username and password")]
    [InlineData("{http: 'a/?token=hidden'}", "http is not an address")]
    [InlineData("{http: 'http://a', username: me}", "username has no password")]
    [InlineData("{http: 'http://a', token: \"hidden\\nline\"}", "token must be one line")]
    [InlineData("{http: 'http://a', token_header: Auth-Token}", "token_header has no token")]
    [InlineData("{http: 'http://a', token: a, token_header: 'Auth: hidden'}", "only a header's name")]
    [InlineData("{http: 'https://a', fingerprint: abc}", "64 hexadecimal digits")]
    [InlineData("{http: 'http://a', poll_seconds: 120, max_age_minutes: 1}", "ends before the next request")]
    [InlineData("{entity: sensor.pv}", "an entity needs home_assistant")]
    [InlineData("{entity: Roof}", "expected an entity's id")]
    [InlineData("{sum: []}", "sum has 0 parts; expected 1 to 32")]
    [InlineData("{sum: [{mqtt: a}], unit: W}", "unit is only for a sensor with a source of its own")]
    [InlineData("{sum: [{mean: [{mqtt: a}]}]}", "a part cannot be a mean itself")]
    [InlineData("{sum: [{device: rof}]}", "one of devices, such as roof")]
    public void A_wrong_sensor_gets_one_clear_message_without_its_secret(string sensor, string expected)
    {
        var outcome = Check($"sensors={{pv_kw: {sensor}}}");

        outcome.AssertRefused(expected);
        Assert.DoesNotContain("hidden", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_device_must_have_the_reading() =>
        Check("sensors={tank_c: {min: [{device: roof}]}}").AssertRefused("the profile of roof has no reading tank_c");

    [Fact]
    public void A_sensor_has_at_most_32_parts() =>
        Check($"sensors={{pv_kw: {{sum: [{string.Join(", ", Enumerable.Repeat("{mqtt: a}", 33))}]}}}}")
            .AssertRefused("sum has 33 parts");

    [Fact]
    public void The_sum_that_a_warning_proposes_for_two_inverters_ends_the_warning()
    {
        static IEnumerable<string> Warnings(params string[] changes) =>
            SteeringReview
                .Warnings(SiteFile.Load(Cli.FamilyHouse, [Inverters, .. changes]))
                .Where(warning => warning.Contains("only the first one's PV", StringComparison.Ordinal));

        var proposal = Assert.Single(Warnings()).Split("add this to sensors: ")[1];

        Assert.Equal("pv_kw: {sum: [{device: roof}, {device: shed}]}", proposal);
        Assert.Empty(Warnings($"sensors={{{proposal}}}"));
    }

    private static Outcome Check(string change) =>
        Cli.Run("check", "--site", Cli.FamilyHouse, "--set", Inverters, "--set", change);
}
