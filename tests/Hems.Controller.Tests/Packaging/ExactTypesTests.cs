using System.Reflection;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Storage.Records;
using NodaTime;

namespace Hems.Controller.Tests.Packaging;

public sealed class ExactTypesTests
{
    private static readonly Assembly Model = typeof(Site).Assembly;

    private static readonly Type[] WithoutFields =
    [
        typeof(string),
        typeof(object),
        typeof(ValueType),
        typeof(Instant),
        typeof(DateTimeZone),
        typeof(ReadOnlyMemory<double>),
        typeof(ReadOnlyMemory<bool>),
    ];

    private readonly HashSet<Type> seen = [];
    private readonly HashSet<Type> needed = [];

    /// <summary>In the package, a type that is not kept would be recorded as empty, without a word.</summary>
    [Fact]
    public void The_package_keeps_every_type_that_a_recorded_plan_can_hold()
    {
        Type[] recorded =
        [
            typeof(Site),
            typeof(HomeState),
            typeof(SiteForecast),
            typeof(GridSignal),
            typeof(Quote),
            typeof(Plan),
        ];

        Array.ForEach(recorded, Visit);

        Assert.Contains(typeof(Interval), needed);
        var missing = needed.Where(type => !ExactTypes.Has(type)).ToList();
        Assert.True(missing.Count == 0, $"Add to ExactTypes: {string.Join(", ", missing)}");
    }

    private void Visit(Type declared)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (!seen.Add(type) || type.IsPrimitive || type.IsEnum || WithoutFields.Contains(type))
        {
            return;
        }

        if ((type is { IsInterface: true, GenericTypeArguments: [var one] } ? one : type.GetElementType()) is { } item)
        {
            needed.UnionWith(item.IsValueType ? [item] : []);
            Visit(item);
            return;
        }

        needed.UnionWith(type.Assembly != Model || type.IsGenericType ? [type] : []);
        var fields = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
        var kinds = type.IsAbstract ? Model.GetTypes().Where(type.IsAssignableFrom) : [];
        foreach (var next in fields.Select(field => field.FieldType).Concat(kinds).Append(type.BaseType).OfType<Type>())
        {
            Visit(next);
        }
    }
}
