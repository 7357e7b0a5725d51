using System.Text.Json;
using Hems.Storage;

namespace Hems.Controller.Tests;

/// <summary>Cars and appliances in <c>plan</c> and <c>cosim</c>. Power is dear from 16:00 to 21:00 UTC.</summary>
public sealed class LoadCommandTests : IDisposable
{
    private readonly Cli cli = new();

    private string[] Files => [.. cli.Files, "--set", LoadWishTests.Cars, "--set", LoadWishTests.Loads];

    public void Dispose() => cli.Dispose();

    [Fact]
    public void A_plan_charges_a_plugged_car_to_its_target_and_runs_a_load_after_the_dear_hours()
    {
        string[] options =
        [
            "--plugged=car=0.5",
            """--wish=car/car/target={"soc": 0.8, "by": "07:00"}""",
            """--wish=load/dishwasher/run={"by": "07:00"}""",
        ];

        var plan = Plan([.. options, "--json"]).Json;

        var cheap = plan.GetProperty("steps")
            .EnumerateArray()
            .Where(step => step.GetProperty("import_price").GetDouble() < 0.3);
        double Kwh(string name) =>
            cheap.Sum(step => step.GetProperty(name).GetDouble() * step.GetProperty("minutes").GetDouble() / 60);

        // 30 % of 60 kWh, through a charger that loses a tenth.
        Assert.Equal(20, Kwh("car.power_kw"), 0.3);
        Assert.Equal(2.2, Kwh("dishwasher.power_kw"), 0.01);
        Assert.Equal(Kwh("car.power_kw") + Kwh("dishwasher.power_kw"), Kwh("loads_kw"), 1e-3);
        Assert.Equal(
            """{"power_kw":0}""",
            JsonSerializer.Serialize(plan.GetProperty("command").GetProperty("assets").GetProperty("car"))
        );
        Assert.InRange(
            Outlook(plan).GetProperty("ready_at").GetDateTimeOffset(),
            Day.At(22).ToDateTimeOffset(),
            Day.At(30).ToDateTimeOffset()
        );
        Assert.Matches(@"(?s)car.*dishwasher.*car is to take 20\.0 kWh, and is ready by", Plan(options).Out);
    }

    [Theory]
    [InlineData("--plugged=van", "^--plugged: \"van\" is not valid; expected car")]
    [InlineData("--plugged=car=40", "a charge from 0 to 1")]
    [InlineData("--wish=car/car/mode", "expected path=value")]
    [InlineData("--wish=car/car/mod=now", "^--wish: .*Did you mean car/car/mode")]
    public void A_plan_refuses_a_wrong_option(string option, string message) => Plan(option).AssertRefused(message);

    [Fact]
    public void A_site_without_loads_says_nothing_of_them()
    {
        var plan = Cli.Run(["plan", .. cli.Files, "--at", $"{Day.At(17)}", "--json"]).Out;
        var reply = Cli.Pipe(
            $$$"""{"time": "{{{Day.At(17)}}}", "readings": {"room_c": 21}}""",
            ["cosim", .. cli.Files]
        ).Out;

        Assert.Contains("\"mode\":\"mpc\"", reply, StringComparison.Ordinal);
        Assert.DoesNotMatch("loads|assets", plan + reply);
    }

    [Fact]
    public void Cosim_says_at_once_that_a_target_is_late_and_charges_with_all_it_has()
    {
        var reply = Cosim([], Line(17, 0, """{"car/car/target": {"energy_kwh": 22, "by": "19:00"}}"""))[0];

        Assert.Equal(11, reply.GetProperty("assets").GetProperty("car").GetProperty("power_kw").GetDouble());
        Assert.Equal(
            "deadline",
            Assert.Single(reply.GetProperty("alarms").EnumerateArray()).GetProperty("kind").GetString()
        );
        Assert.Equal(
            Day.At(19).ToDateTimeOffset(),
            Outlook(reply).GetProperty("ready_at").GetDateTimeOffset(),
            TimeSpan.FromMinutes(5)
        );
    }

    [Fact]
    public void Cosim_goes_on_with_the_stay_and_the_unit_of_its_last_run_but_recalls_no_future()
    {
        string[] options =
        [
            "--state-dir",
            cli.Folder.Path("state"),
            "--set",
            "control.learning=true",
            "--set",
            "heat_pump.control=sg-ready",
        ];
        double Kwh(JsonElement reply) =>
            reply.GetProperty("loads").GetProperty("car").GetProperty("session").GetProperty("energy_kwh").GetDouble();
        StoredUnit Unit(Func<StoredUnit, StoredUnit> change)
        {
            using var store = new Store(cli.Folder.Path("state"), () => Day.Start, (_, _) => { });
            var unit = change(store.Find<StoredUnit>(StoredUnit.Name)!);
            store.Put(StoredUnit.Name, unit);
            return unit;
        }

        Cosim(options, Line(17, 0), Line(17.05, 10));
        Unit(unit => unit with { WatchedHours = 123 });

        Assert.Equal(1, Kwh(Cosim(options, Line(17.1, 0), Line(17.15, 10))[^1]), 0.01);
        Assert.Equal(123, Unit(unit => unit).WatchedHours, 0.2);
        Assert.Equal(0, Kwh(Cosim(options, Line(10, 0))[0]));
    }

    private static JsonElement Outlook(JsonElement message) =>
        message.GetProperty("loads").GetProperty("car").GetProperty("outlook");

    private static string Line(double hours, double carKw, string wishes = "null") =>
        $$"""{"time": "{{Day.At(hours)}}", "wishes": {{wishes}}, "readings": """
        + $$$"""{"outdoor_c": 4, "room_c": 21.5, "car.connected": true, "car.power_kw": {{{carKw}}}}}""";

    private Outcome Plan(params string[] options) => Cli.Run(["plan", .. Files, "--at", $"{Day.At(17)}", .. options]);

    private List<JsonElement> Cosim(string[] options, params string[] lines)
    {
        var outcome = Cli.Pipe(string.Join('\n', lines), ["cosim", .. Files, .. options]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return [.. outcome.Out.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line))];
    }
}
