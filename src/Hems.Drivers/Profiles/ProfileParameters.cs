using System.Text.RegularExpressions;
using Hems.Files;
using Hems.Model;

namespace Hems.Drivers.Profiles;

/// <summary>What differs from one installation to the next. A profile names each in braces, and has a default for it.</summary>
internal static partial class ProfileParameters
{
    public const string Key = "parameters";

    public static IEnumerable<string> Names(YamlNode profile) => Defaults(profile).Keys;

    /// <param name="given">Those that the profile does not have are passed over.</param>
    public static YamlNode Fill(YamlNode profile, IReadOnlyDictionary<string, YamlNode>? given)
    {
        var values = Defaults(profile)
            .ToDictionary(each => each.Key, each => Value(each.Key, given?.GetValueOrDefault(each.Key), each.Value));
        return values.Count == 0 ? profile : Filled(profile, values);
    }

    private static OrderedDictionary<string, YamlNode> Defaults(YamlNode profile) =>
        profile.Keys?.GetValueOrDefault(Key) switch
        {
            null or { IsNull: true } => [],
            { Keys: { } keys } => keys,
            var other => throw new InputException(other.Where, $"{Key} must hold names with their defaults."),
        };

    /// <summary>It may end up in a path, a topic or JSON, and must not change their form.</summary>
    private static YamlNode Value(string name, YamlNode? given, YamlNode usual)
    {
        var value = given ?? usual;
        if (!Plain().IsMatch(value.Text ?? ""))
        {
            throw new InputException(value.Where, $"{name} must be up to 64 letters, digits, dots, colons, - and _.");
        }

        return Typed.Number(usual.Text) is null || Typed.Number(value.Text) is not null
            ? value
            : throw new InputException(value.Where, $"{name} is {value.Text}; expected a number such as {usual.Text}.");
    }

    private static void CheckDivisor(YamlNode node, Dictionary<string, YamlNode> values)
    {
        var name = Divisor().Match(node.Text ?? "").Groups[1].Value;
        if (values.TryGetValue(name, out var value) && Typed.Number(value.Text) <= 0)
        {
            throw new InputException(value.Where, $"{name} is {value.Text}; expected a number above 0.");
        }
    }

    /// <summary>A key that is nothing but a parameter is blamed where the parameter was given.</summary>
    private static YamlNode Filled(YamlNode node, Dictionary<string, YamlNode> values)
    {
        CheckDivisor(node, values);
        var whole = node.Text is ['{', .. var name, '}'] ? values.GetValueOrDefault(name) : null;
        string Replace(Match mark) =>
            values.GetValueOrDefault(mark.Groups[1].Value)?.Text switch
            {
                null => mark.Value,
                var text when mark.Groups[2].Success => FormattableString.Invariant($"{Typed.Number(text) - 1}"),
                var text => text,
            };
        return new YamlNode(whole?.Where ?? node.Where)
        {
            Text = node.Text is null ? null : Mark().Replace(node.Text, Replace),
            Keys = node.Keys is null
                ? null
                : new(node.Keys.Select(each => KeyValuePair.Create(each.Key, Filled(each.Value, values)))),
            Items = node.Items?.Select(item => Filled(item, values)).ToList(),
        };
    }

    /// <summary><c>{name-1}</c> is for a device that counts from 1 in its requests, and from 0 in its replies.</summary>
    [GeneratedRegex(@"\{(\w+)(-1)?\}")]
    private static partial Regex Mark();

    /// <summary>The space tells a formula from a path.</summary>
    [GeneratedRegex(@"/ \{(\w+)\}\z")]
    private static partial Regex Divisor();

    [GeneratedRegex(@"^[\p{L}\p{Nd}_.:-]{1,64}\z")]
    private static partial Regex Plain();
}
