using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Hems.Model.Sites;
using NodaTime;
using NodaTime.Text;

namespace Hems.Storage.Records;

/// <summary>
/// The model's immutable values as JSON, field by field and to the last bit. A replay needs all that the planner was
/// given, also what is internal or added later, which System.Text.Json would leave out without a word.
/// </summary>
/// <remarks>A field with its default value is left out. Only the model's own types can be named in a file.</remarks>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = Trimming)]
[UnconditionalSuppressMessage("Trimming", "IL2067", Justification = Trimming)]
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Trimming)]
[UnconditionalSuppressMessage("Trimming", "IL2072", Justification = Trimming)]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Trimming)]
internal static class ExactJson
{
    private const string Trimming = "Trimming removes only types and fields that the planner does not use.";
    private const string TypeKey = "$type";
    private const BindingFlags Own =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, (string Name, FieldInfo Field)[]> Known = [];

    public static void Write<T>(Utf8JsonWriter writer, string name, T value)
    {
        writer.WritePropertyName(name);
        Write(writer, value, typeof(T));
    }

    public static T Read<T>(JsonElement parent, string name) => (T)Read(parent.GetProperty(name), typeof(T))!;

    private static void Write(Utf8JsonWriter writer, object? value, Type declared)
    {
        switch (value)
        {
            case null:
                writer.WriteNullValue();
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case double number when double.IsFinite(number):
                writer.WriteNumberValue(number);
                break;
            case Instant time:
                writer.WriteStringValue(InstantPattern.ExtendedIso.Format(time));
                break;
            case DateTimeZone zone:
                writer.WriteStringValue(zone.Id);
                break;
            case IConvertible plain:
                writer.WriteStringValue(plain.ToString(CultureInfo.InvariantCulture));
                break;
            case ReadOnlyMemory<double> numbers:
                Write(writer, numbers.ToArray(), typeof(double[]));
                break;
            case ReadOnlyMemory<bool> flags:
                Write(writer, flags.ToArray(), typeof(bool[]));
                break;
            case IEnumerable items when ItemType(declared) is { } itemType:
                writer.WriteStartArray();
                foreach (var item in items)
                {
                    Write(writer, item, itemType);
                }

                writer.WriteEndArray();
                break;
            default:
                WriteFields(writer, value, declared);
                break;
        }
    }

    private static void WriteFields(Utf8JsonWriter writer, object value, Type declared)
    {
        writer.WriteStartObject();
        if (declared.IsAbstract)
        {
            writer.WriteString(TypeKey, value.GetType().FullName);
        }

        foreach (var (name, field) in FieldsOf(value.GetType()))
        {
            var own = field.GetValue(value);
            if (own is not null && !(field.FieldType.IsPrimitive && own is 0.0 or 0 or false))
            {
                writer.WritePropertyName(name);
                Write(writer, own, field.FieldType);
            }
        }

        writer.WriteEndObject();
    }

    private static object? Read(JsonElement json, Type declared)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        return json.ValueKind switch
        {
            JsonValueKind.Null => null,
            JsonValueKind.True or JsonValueKind.False => json.GetBoolean(),
            JsonValueKind.Number => json.GetDouble(),
            JsonValueKind.String => ReadText(json.GetString()!, type),
            JsonValueKind.Array when type == typeof(ReadOnlyMemory<double>) => new ReadOnlyMemory<double>(
                (double[])ReadItems(json, typeof(double))
            ),
            JsonValueKind.Array when type == typeof(ReadOnlyMemory<bool>) => new ReadOnlyMemory<bool>(
                (bool[])ReadItems(json, typeof(bool))
            ),
            JsonValueKind.Array => ReadItems(json, ItemType(type) ?? throw new JsonException($"{type} is no list.")),
            _ => ReadFields(json, type),
        };
    }

    private static object ReadText(string text, Type type) =>
        type switch
        {
            { IsEnum: true } => Enum.Parse(type, text),
            _ when type == typeof(Instant) => InstantPattern.ExtendedIso.Parse(text).Value,
            _ when type == typeof(DateTimeZone) => DateTimeZoneProviders.Tzdb[text],
            _ => Convert.ChangeType(text, type, CultureInfo.InvariantCulture),
        };

    private static Array ReadItems(JsonElement json, Type itemType)
    {
        var items = ExactTypes.NewArray(itemType, json.GetArrayLength());
        foreach (var (index, item) in json.EnumerateArray().Index())
        {
            items.SetValue(Read(item, itemType), index);
        }

        return items;
    }

    private static object ReadFields(JsonElement json, Type declared)
    {
        var type = declared.IsAbstract ? typeof(Site).Assembly.GetType($"{json.GetProperty(TypeKey)}") : declared;
        if (type is null || !type.IsAssignableTo(declared))
        {
            throw new JsonException($"there is no such {declared.Name}.");
        }

        var value = RuntimeHelpers.GetUninitializedObject(type);
        foreach (var (name, field) in FieldsOf(type))
        {
            if (json.TryGetProperty(name, out var own))
            {
                field.SetValue(value, Read(own, field.FieldType));
            }
        }

        return value;
    }

    /// <summary>Null unless an array can stand for this type.</summary>
    private static Type? ItemType(Type type) =>
        type is { IsInterface: true, GenericTypeArguments: [var item] } ? item : type.GetElementType();

    /// <summary>The compiler names a property's field <c>&lt;Name&gt;k__BackingField</c>.</summary>
    private static (string Name, FieldInfo Field)[] FieldsOf(Type type)
    {
        if (Known.TryGetValue(type, out var known))
        {
            return known;
        }

        if (type.IsAssignableTo(typeof(Delegate)) || type.IsAssignableTo(typeof(IEnumerable)))
        {
            throw new NotSupportedException($"{type} cannot be recorded.");
        }

        var own = type.GetFields(Own).Select(field => (field.Name.TrimStart('<').Split('>')[0], field));
        return Known[type] = [.. own, .. type.BaseType is { } parent ? FieldsOf(parent) : []];
    }
}
