using System.Text.Json;
using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Drivers.Tests;

/// <summary>The tables in the manual come from the profiles. With HEMS_WRITE_DOCS=1, this test writes them.</summary>
public sealed class DeviceManualTests
{
    private const string Marker = "<!-- Generated from the profiles by scripts/write-device-docs. -->\n";

    private static readonly List<Profile> Profiles = [.. ProfileFile.BuiltInNames.Select(ProfileFile.BuiltIn)];

    [Fact]
    public void Every_profile_is_listed() =>
        AssertEndsWith(
            "docs/devices.md",
            "| Profile | Device | Can do | Reads | Setup | On hardware |\n|---|---|---|---|---|---|\n",
            Profiles.Select(p =>
                $"| `{p.Name}` | {p.Title} | {Codes(Abilities(p))} | "
                + $"{Codes(p.Readings.Keys.Intersect(ReadingNames.Plain))} | {p.Setup} | Not yet tried |\n"
            )
        );

    [Fact]
    public void Every_profile_that_writes_says_what_happens_without_us()
    {
        var writers = Profiles.FindAll(profile => profile.Settings.Count > 0);

        Assert.All(writers, profile => Assert.NotEmpty(profile.Abandoned));
        AssertEndsWith(
            "docs/safety.md",
            "| Profile | If the Pi loses power in a forced state |\n|---|---|\n",
            writers.Select(p => $"| `{p.Name}` | {p.Abandoned} |\n")
        );
    }

    private static IEnumerable<string> Abilities(Profile profile) =>
        Enum.GetValues<HeatPumpControl>()
            .Where(profile.Supports)
            .Select(control => $"{control}")
            .Concat(profile.Intents.Keys.Any(intent => intent is Intent.Block or Intent.SgBlocked) ? ["Block"] : [])
            .Concat(profile.Intents.Keys.Where(intent => intent >= Intent.BatteryHold).Select(intent => $"{intent}"))
            .Select(JsonNamingPolicy.KebabCaseLower.ConvertName);

    private static string Codes(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"`{name}`"));

    private static void AssertEndsWith(string page, string header, IEnumerable<string> rows)
    {
        var path = Repository.File(page);
        var expected = $"{File.ReadAllText(path).Split(Marker)[0]}{Marker}\n{header}{string.Concat(rows)}";
        if (Environment.GetEnvironmentVariable("HEMS_WRITE_DOCS") == "1")
        {
            File.WriteAllText(path, expected);
        }

        Assert.Equal(expected, File.ReadAllText(path));
    }
}
