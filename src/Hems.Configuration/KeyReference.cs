using System.Text;
using System.Text.Json.Nodes;
using Hems.Files;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>The site file's JSON Schema and its page in the manual: keys and ranges from the readers, words from Keys/.</summary>
internal sealed class KeyReference
{
    private const string Required = "required";

    private readonly KeyShape root = SiteFile.Shape();
    private readonly Dictionary<string, (string Default, string Meaning)> notes;

    public KeyReference()
    {
        var assembly = typeof(KeyReference).Assembly;
        string[] Lines(string name)
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            return reader.ReadToEnd().Split('\n');
        }

        notes = assembly
            .GetManifestResourceNames()
            .Where(name => name.StartsWith("keys/", StringComparison.Ordinal))
            .SelectMany(Lines)
            .Where(line => line is [not '#', ..])
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .ToDictionary(cells => cells[0], cells => (cells[1], cells[2]));
    }

    public JsonObject Schema()
    {
        var schema = Mapping(root, []);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "Hems site file");
        schema["dependencies"] = new JsonObject { ["zones"] = Types("heat_pump"), ["heat_pump"] = Types("zones") };

        // The readings and outputs of a zone, a battery or a car carry its name. An appliance's output is its name.
        var (sensors, outputs) = (schema["properties"]!["sensors"]!, schema["properties"]!["outputs"]!);
        static JsonObject Like(params string[] path) =>
            new() { ["$ref"] = $"#/properties/{string.Join("/properties/", path)}" };
        sensors["patternProperties"] = new JsonObject
        {
            [@"\.(room_c|slab_c)$"] = Like("sensors", "room_c"),
            [@"\.humidity_pct$"] = Like("sensors", "humidity_pct"),
            [@"\.(heat_kw|power_kw)$"] = Like("sensors", "heat_kw"),
            [@"\.(soc|connected)$"] = Like("sensors", "soc"),
        };
        outputs["patternProperties"] = new JsonObject { [@"^[^.]+(\.(valve|power_kw))?$"] = Like("outputs", "heater") };
        return schema;
    }

    public string Markdown()
    {
        var page = new StringBuilder(
            "# Keys of the site file\n\n`hems schema --markdown` writes this page. [The site file](site-file.md) explains the format.\n"
                + "Ranges and defaults of money are in euros here, and scale with the [currency](prices.md#currencies).\n"
        );
        var shown = new Dictionary<string, string>();
        void Add(KeyShape section, string[] path)
        {
            var rows = string.Concat(
                section.Keys.Select(key =>
                    Note([.. path, key.Key]) is var note
                        ? $"| `{key.Key}` | {Values(key.Value)} | "
                            + $"{(note.Default == Required ? $"**{Required}**" : note.Default)} | {note.Meaning} |\n"
                        : ""
                )
            );
            var title = path.Length == 0 ? "The top level" : $"`{string.Join('.', path)}`";
            page.Append(
                shown.TryAdd(rows, title)
                    ? $"\n## {title}\n\n| Key | Values | Default | Meaning |\n|---|---|---|---|\n{rows}"
                    : $"\n{title} has the keys of {shown[rows]}.\n"
            );

            // One sensor's or output's keys stand for all, and columns and units take the canonical names.
            var children = section
                .Keys.Take(path is ["sensors" or "outputs"] ? 1 : int.MaxValue)
                .Where(key => key.Key is not ("columns" or "units") && path is not ["other_loads"]);
            foreach (var (key, shape) in children.Where(key => shown[rows] == title && key.Value.Keys.Count > 0))
            {
                Add(shape, [.. path, key]);
            }
        }

        Add(root, []);
        return page.ToString();
    }

    private static string Values(KeyShape shape) =>
        shape.Kind switch
        {
            KeyKind.Number when shape.Grows =>
                $"{shape.Least} to {shape.Most}, or {Largest(shape)} in a [large block](flats.md#a-large-block)",
            KeyKind.Number or KeyKind.Whole => $"{shape.Least} to {shape.Most}",
            KeyKind.Flag => "true, false",
            KeyKind.Word => string.Join(", ", shape.Words),
            KeyKind.Texts or KeyKind.Sections => "a list",
            KeyKind.Section => "keys",
            _ => "text",
        };

    private static double? Largest(KeyShape shape) => shape.Most * (shape.Grows ? SiteSize.LargeFactor : 1);

    private static JsonArray Types(params string[] names) => [.. names.Select(name => (JsonNode)name)];

    /// <summary>YAML reads 1.0 as a number, and the readers take it as the word.</summary>
    private static JsonArray Words(KeyShape shape) =>
        [
            .. shape.Words.Select(word => (JsonNode)word),
            .. shape.Words.Select(word => Typed.Number(word)).OfType<double>().Select(number => (JsonNode)number),
        ];

    /// <summary>The keys of a part and of another load mean what a sensor's do.</summary>
    private string[] AsKeyOfSensor(string[] path) =>
        path is ["sensors", _, _, _] or ["other_loads", _, ..] && notes.ContainsKey($"sensors.*.{path[^1]}")
            ? ["sensors", "*", path[^1]]
            : path;

    private (string Default, string Meaning) Note(string[] path)
    {
        path = AsKeyOfSensor(path);
        path = path is ["sensors" or "outputs", _, .. var rest] ? [path[0], "*", .. rest] : path;
        foreach (var ending in path.Select((_, i) => string.Join('.', path[i..])).Where(notes.ContainsKey))
        {
            return notes[ending];
        }

        return path is [.., "columns" or "units", _] ? ("", "As the data has it")
            : path[^1].EndsWith("_file", StringComparison.Ordinal) ? ("", $"A file that holds the {path[^1][..^5]}")
            : throw new KeyNotFoundException($"No file in Keys/ describes {string.Join('.', path)}.");
    }

    private JsonObject Mapping(KeyShape section, string[] path) =>
        new()
        {
            ["type"] = "object",
            ["properties"] = new JsonObject(
                section.Keys.Select(key =>
                    KeyValuePair.Create<string, JsonNode?>(key.Key, Value(key.Value, [.. path, key.Key]))
                )
            ),
            [Required] = Types([
                .. section.Keys.Keys.Where(key =>
                    path is not [.., "columns" or "units"] && Note([.. path, key]).Default == Required
                ),
            ]),
            // A profile names its own parameters.
            ["additionalProperties"] = path is [.., "parameters"],
        };

    private JsonObject Value(KeyShape shape, string[] path)
    {
        var schema = shape.Kind switch
        {
            KeyKind.Sections when EarlierParts(shape, path) is { } earlier => new()
            {
                ["allOf"] = new JsonArray(new JsonObject { ["$ref"] = earlier }),
            },
            KeyKind.Number when MoneyKeys.HoldsMoney(path[^1]) => shape.Least < 0
                ? new() { ["type"] = "number" }
                : new() { ["type"] = "number", ["minimum"] = 0 },
            KeyKind.Number or KeyKind.Whole => new()
            {
                ["type"] = shape.Kind == KeyKind.Whole ? "integer" : "number",
                ["minimum"] = shape.Least,
                ["maximum"] = Largest(shape),
            },
            KeyKind.Flag => new() { ["type"] = "boolean" },
            KeyKind.Word => new() { ["enum"] = Words(shape) },
            KeyKind.Texts => new() { ["type"] = Types("array", "string", "number") },
            KeyKind.Section => Mapping(shape, path),
            KeyKind.Sections => new()
            {
                ["anyOf"] = new JsonArray(
                    new JsonObject
                    {
                        ["type"] = "array",
                        ["items"] = new JsonObject { ["$ref"] = $"{Pointer(path)}/anyOf/1" },
                    },
                    Mapping(shape, path)
                ),
            },
            _ => new JsonObject { ["type"] = Types("string", "number") },
        };
        var (usual, meaning) = Note(path);
        schema.Insert(0, "description", usual is "" or Required ? $"{meaning}." : $"{meaning}. Default: {usual}.");
        return schema;
    }

    /// <summary>The parts of combined sensors differ only in their units, so each kind is written out once.</summary>
    /// <returns>Where the schema has that, or null if it is to be here.</returns>
    private string? EarlierParts(KeyShape shape, string[] path)
    {
        if (path is not ["sensors", _, _] and not ["other_loads", _])
        {
            return null;
        }

        var (first, _) = root.Keys["sensors"]
            .Keys.First(sensor => sensor.Value.Keys["unit"].Words.SequenceEqual(shape.Keys["unit"].Words));
        var pointer = Pointer(["sensors", first, "mean"]);
        return pointer == Pointer(path) ? null : pointer;
    }

    private string Pointer(string[] path) =>
        path.Aggregate(
            (Shape: root, Text: "#"),
            (at, key) =>
                (
                    at.Shape.Keys[key],
                    $"{at.Text}{(at.Shape.Kind == KeyKind.Sections ? "/anyOf/1" : "")}/properties/{key}"
                )
        ).Text;
}
