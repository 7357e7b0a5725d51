using System.Diagnostics.CodeAnalysis;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Loads;
using Hems.Model.Planning;
using NodaTime;

namespace Hems.Storage.Records;

/// <summary>
/// What <see cref="ExactJson"/> needs from the native compiler, which keeps fields and arrays only where it sees them
/// used. The package keeps all plain types of <c>Hems.Model</c>. Listed here are the others: generic types, other
/// libraries' types, and structs in lists.
/// </summary>
internal static class ExactTypes
{
    private const DynamicallyAccessedMemberTypes Fields =
        DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.NonPublicFields;

    private static readonly Dictionary<Type, Func<int, Array>> Arrays = new([
        Keep<bool>(),
        Keep<int>(),
        Keep<double>(),
        Keep<ReadOnlyMemory<double>>(),
        Keep<Duration>(),
        Keep<Instant>(),
        Keep<Interval>(),
        Keep<IsoDayOfWeek>(),
        Keep<LocalTime>(),
        Keep<BatteryMode>(),
        Keep<OperatingPoint>(),
        Keep<ZoneState>(),
        Keep<ZoneStep>(),
        Keep<AssetList<Battery>>(),
        Keep<AssetList<ILoad>>(),
        Keep<AssetList<SecondSource>>(),
        Keep<AssetValues<BatteryMode>>(),
        Keep<AssetValues<bool>>(),
        Keep<AssetValues<double>>(),
        Keep<AssetValues<LoadState>>(),
        Keep<(string, BatteryMode)>(),
        Keep<(string, bool)>(),
        Keep<(string, double)>(),
        Keep<(string, LoadState)>(),
    ]);

    public static bool Has(Type type) => Arrays.ContainsKey(type);

    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Arrays of all classes share their code.")]
    public static Array NewArray(Type item, int length) =>
        Arrays.TryGetValue(item, out var make) ? make(length) : Array.CreateInstance(item, length);

    private static KeyValuePair<Type, Func<int, Array>> Keep<[DynamicallyAccessedMembers(Fields)] T>() =>
        new(typeof(T), length => new T[length]);
}
