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
            "| Profile | Device | On | Can do | Reads | Setup | Parameters |\n|---|---|---|---|---|---|---|\n",
            [
                .. Profiles.Select(p =>
                    $"| `{p.Name}` | {p.Title} | {Bus(p)} | {Codes(Abilities(p))} | "
                    + $"{Codes(p.Readings.Keys.Intersect([.. ReadingNames.Plain, .. ChargerProfiles.Readings]))} | "
                    + $"{p.Setup} | {Codes(Parameters(p))} |\n"
                ),
                "\n| Profile | In doubt |\n|---|---|\n",
                .. Profiles.Where(p => p.Unconfirmed != "").Select(p => $"| `{p.Name}` | {p.Unconfirmed} |\n"),
            ]
        );

    [Fact]
    public void Every_profile_that_writes_says_what_happens_without_us()
    {
        var writers = Profiles.FindAll(profile => profile.Settings.Count > 0);

        Assert.All(writers, profile => Assert.NotEmpty(profile.Abandoned));
        AssertEndsWith(
            "docs/safety.md",
            "| Profile | If the Pi loses power in a forced state | Needs `may_stay` for |\n|---|---|---|\n",
            writers.Select(p => $"| `{p.Name}` | {p.Abandoned} | {Codes(p.Stays.Select(Kebab))} |\n")
        );
    }

    private static IEnumerable<string> Abilities(Profile profile) =>
        Enum.GetValues<HeatPumpControl>()
            .Where(profile.Supports)
            .Select(control => $"{control}")
            .Concat(profile.Intents.Keys.Any(intent => intent is Intent.Block or Intent.SgBlocked) ? ["Block"] : [])
            .Concat(profile.Intents.ContainsKey(Intent.SpaceCool) ? ["Cooling"] : [])
            .Concat(
                profile
                    .Intents.Keys.Where(intent =>
                        intent is >= Intent.BatteryHold and <= Intent.GridLimit || intent.IsForCar()
                    )
                    .Select(intent => $"{intent}")
            )
            .Select(JsonNamingPolicy.KebabCaseLower.ConvertName);

    private static string Kebab(LastingState state) => JsonNamingPolicy.KebabCaseLower.ConvertName($"{state}");

    private static string Bus(Profile profile) =>
        profile.Transport?.ToString().ToUpperInvariant() ?? (profile.OnGpio ? "Pins" : "Modbus");

    private static IEnumerable<string> Parameters(Profile profile) =>
        ProfileFile
            .BuiltInText(profile.Name)
            .Keys!.GetValueOrDefault(ProfileParameters.Key)
            ?.Keys!.Where(each => !each.Key.StartsWith("max_", StringComparison.Ordinal))
            .Where(each => each.Key is not ("safe_a" or "switches_phases"))
            .Select(each => $"{each.Key}: {each.Value.Text}")
        ?? [];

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
