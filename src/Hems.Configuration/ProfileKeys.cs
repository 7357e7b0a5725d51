using System.Globalization;
using Hems.Drivers.Profiles;
using Hems.Files;
using Hems.Model;
using Hems.Model.Electricity;
using Hems.Model.Loads;

namespace Hems.Configuration;

/// <summary>Finds the profile that a device or an output names, and fills in its parameters.</summary>
/// <param name="folder">The site file's. Its subfolder <c>profiles</c> holds the user's own.</param>
internal sealed class ProfileKeys(string folder)
{
    private readonly string own = Path.Combine(folder, "profiles");

    private List<string> OwnNames =>
        Directory.Exists(own)
            ?
            [
                .. Directory
                    .GetFiles(own, $"*{ProfileFile.Extension}")
                    .Select(Path.GetFileNameWithoutExtension)
                    .OfType<string>(),
            ]
            : [];

    /// <summary>The built-in profiles and the user's own.</summary>
    public List<string> Names => [.. ProfileFile.BuiltInNames.Union(OwnNames)];

    public bool IsOwn(string name) => OwnNames.Contains(name);

    public string? NameIn(Section section) =>
        section.Text("profile") switch
        {
            null => null,
            var text when IsOwn(text) => text,
            var text => Names.Find(name =>
                name.Equals(text.Trim().Replace('_', '-'), StringComparison.OrdinalIgnoreCase)
            )
                ?? throw new InputException(
                    section.WhereIs("profile"),
                    $"there is no profile {Typed.Quote(text)}. "
                        + (
                            Typed.Hint(text, Names, "") is [_, ..] hint
                                ? $"{hint} If not, see docs/devices.md."
                                : "See docs/devices.md."
                        )
                ),
        };

    public YamlNode TextOf(string name) =>
        IsOwn(name) ? YamlText.Load(Path.Combine(own, name + ProfileFile.Extension)) : ProfileFile.BuiltInText(name);

    /// <param name="battery">The device's, whose figures some profiles need.</param>
    /// <param name="car">The device's, if that is a charger.</param>
    public Profile Read(string name, Section section, Battery? battery, Car? car = null)
    {
        var text = TextOf(name);
        var names = ProfileParameters.Names(text).ToList();
        section.Check(
            names.Count > 0 || !section.Has(ProfileParameters.Key),
            ProfileParameters.Key,
            $"{name} has no parameters. Remove them."
        );
        var values = OfBattery(battery, section.Where);
        if (car is not null)
        {
            values["safe_a"] = Node(Math.Floor(car.SafeAmps), section.Where);
            values["switches_phases"] = new(section.Where) { Text = car.SwitchesPhases ? "true" : "false" };
        }

        section.Child(
            ProfileParameters.Key,
            given =>
            {
                foreach (var key in (names.Count > 0 ? names : given.Keys).Where(given.Has))
                {
                    values[key] = new YamlNode(given.WhereIs(key)) { Text = given.Text(key) };
                }

                return values;
            }
        );
        return ProfileFile.Read(name, text, values);
    }

    private static YamlNode Node(double value, string where) =>
        new(where) { Text = value.ToString("0.####", CultureInfo.InvariantCulture) };

    private static Dictionary<string, YamlNode> OfBattery(Battery? battery, string where) =>
        battery is null
            ? []
            : new()
            {
                ["max_charge_kw"] = Node(battery.MaxChargeKw, where),
                ["max_discharge_kw"] = Node(battery.MaxDischargeKw, where),
                ["max_soc"] = Node(battery.MaxSoc, where),
            };
}
