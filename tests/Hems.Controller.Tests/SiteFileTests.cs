using System.Text;
using System.Text.Json;
using Hems.Configuration;
using Hems.Model.Sites;

namespace Hems.Controller.Tests;

public sealed class SiteFileTests : IDisposable
{
    private static readonly string Text = File.ReadAllText(Cli.FamilyHouse);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", "\n", "\n")]
    [InlineData("utf-16", "\n", "\r\n")]
    [InlineData("latin1", "\n  ", "\n\t")]
    [InlineData("utf-8", "4.7", "4,7")]
    [InlineData("utf-8", "cop: 3.5", "cop: 3,5")]
    [InlineData("utf-8", "loss_w_k: 150", "loss_w_k: \"150\"")]
    [InlineData("utf-8", "Europe/Berlin", "“Europe/Berlin”")]
    [InlineData("utf-8", "true", "Yes")]
    public void The_family_house_reads_the_same_however_it_is_typed_and_saved(
        string encoding,
        string plain,
        string typed
    )
    {
        var text = Text.Replace(plain, typed, StringComparison.Ordinal);

        Assert.Equal(
            Flat(ExampleSites.FamilyHouse),
            Flat(SiteFile.Load(folder.Write("s.yaml", text, Encoding.GetEncoding(encoding))).Site)
        );
    }

    [Theory]
    [InlineData(
        "loss_w_k: 150",
        "loss_w_k: 0.15",
        @"s.yaml:12: loss_w_k is 0.15; expected 5 to 5000\. Is it in kW/K\?"
    )]
    [InlineData("loss_w_k: 150", "los_w_k: 150", "s.yaml:12: \"los_w_k\" is not a key of .* Did you mean loss_w_k")]
    [InlineData("loss_w_k: 150", "loss_w_k: 150 W/K", "s.yaml:12: .* expected a number, without a unit")]
    [InlineData("water_to_slab_w_k: 1200", "water_to_slab_w_k: 1,200", "s.yaml:11: .* expected 1200 or 1.2")]
    [InlineData("  max_heat_kw: 9.3\n", "", "s.yaml:20: heat_pump has no max_heat_kw. Add it")]
    [InlineData("slab_max_c: 29", "loss_w_k: 29", "s.yaml:12: \"loss_w_k\" is also set at .*s.yaml:10")]
    [InlineData("min_c: 45", "min_c: 65", "s.yaml:28: min_c .* is not below max_c")]
    [InlineData("min_soc: 0.05", "min_soc: 5", "s.yaml:34: .* not a percentage")]
    [InlineData(
        "objective: cost",
        "objective: cheap",
        "s.yaml:4: .* expected comfort or cost or wind or self-sufficiency or co2"
    )]
    [InlineData("step_minutes: 15", "step_minutes: 25", "s.yaml:4: .* a divisor of 60")]
    [InlineData("Europe/Berlin", "Europe/Berln", "s.yaml:3: .* such as Europe/Berlin")]
    [InlineData("id: family-house", "id: a/#", "s.yaml:3: .* letters, digits")]
    [InlineData("version: 1", "version: 2", "s.yaml:2: .* later release")]
    [InlineData("annual_kwh: 3312}", "annual_kwh: 3312", @"s.yaml:\d+: this is not valid YAML")]
    public void A_mistake_gets_one_message_with_its_line_cause_and_remedy(string good, string bad, string message) =>
        Cli.Run("check", "--site", folder.Write("s.yaml", Text.Replace(good, bad, StringComparison.Ordinal)))
            .AssertRefused(message);

    [Fact]
    public void Set_changes_removes_and_creates()
    {
        var site = SiteFile
            .Load(
                Cli.FamilyHouse,
                ["control.objective=wind", "zones.0.loss_w_k=120", "battery=null", "wind.from_m_s=5", "pv.1.peak_kw=2"]
            )
            .Site;

        Assert.Equal(
            (Objective.Wind, 120, null, 5, 2),
            (site.Control.Objective, site.Zones[0].LossWPerK, site.Battery, site.Wind!.FromMS, site.Pv.Count)
        );
    }

    [Theory]
    [InlineData("zones.0.loss_w_k=0", "^--set zones.0.loss_w_k: loss_w_k is 0")]
    [InlineData("zones.3.loss_w_k=100", "no item 3")]
    [InlineData("batery=null", "Did you mean battery")]
    [InlineData("battery", "not path=value")]
    [InlineData("devices.0={profile: luxtronik}", "has no address")]
    [InlineData("devices.0={profile: gpio-relays, sg_ready: [4, 4]}", "two different relays")]
    [InlineData("sensors={hous.room_c: {mqtt: a}}", "Did you mean house.room_c")]
    [InlineData("mqtt={username: a, password:hunter2}", "^(?!.*hunter2).*needs a space after its colon")]
    [InlineData("forecast.weather.url=http://me:hunter2@127.0.0.1", "^(?!.*hunter2).*not an address")]
    public void A_wrong_assignment_is_refused_and_shows_no_secret(string assignment, string message) =>
        Cli.Run("check", "--site", Cli.FamilyHouse, "--set", assignment).AssertRefused(message);

    [Fact]
    public void Deep_nesting_and_alias_bombs_are_refused()
    {
        var bomb =
            "a0: &a0 [x, x, x]\n"
            + string.Concat(
                Enumerable
                    .Range(1, 12)
                    .Select(i => $"a{i}: &a{i} [{string.Concat(Enumerable.Repeat($"*a{i - 1}, ", 9))}]\n")
            );

        Cli.Run("check", "--site", folder.Write("s.yaml", bomb)).AssertRefused("over 60000 values");
        Cli.Run("check", "--site", folder.Write("s.yaml", string.Concat(Enumerable.Repeat("- ", 5000))))
            .AssertRefused("16 levels");
    }

    [Fact]
    public void Mangled_files_are_read_or_refused_and_never_crash()
    {
        var random = new Random(1);
        for (var i = 0; i < 1000; i++)
        {
            var at = random.Next(Text.Length - 20);
            var text = Text.Remove(at, random.Next(20)).Insert(at, $"{"{}[]:,-&*!|>'\"\n\t 0?%@"[random.Next(21)]}");

            var error = Record.Exception(() => SiteFile.Load(folder.Write("s.yaml", text)));
            Assert.True(error is null or Model.InputException, $"{text}\n{error}");
        }
    }

    [Fact]
    public void Check_warns_when_floor_or_heat_pump_cannot_cover_the_design_load()
    {
        var leaky = Cli.Run("check", "--site", Cli.FamilyHouse, "--set", "zones.0.loss_w_k=400");

        Assert.Equal((0, ""), (leaky.ExitCode, Cli.Run("check", "--site", Cli.FamilyHouse).Error));
        Assert.Matches("(?s)floor gives 7.3 kW.* 12.0 kW.*heat pump gives about 6.5 kW", leaky.Error);
    }

    [Fact]
    public void Check_names_the_kinds_of_control_that_the_devices_can_do() =>
        Cli.Run(
                "check",
                "--site",
                Repository.File("config/live-example.yaml"),
                "--set",
                "devices=[{profile: gpio-relays, sg_ready: [26, 20]}]"
            )
            .AssertRefused("no device can do control: power. Set it to sg-ready");

    private static string Flat(Site site) =>
        $"{site.Location} {JsonSerializer.Serialize(site with { Location = null! })}";
}
