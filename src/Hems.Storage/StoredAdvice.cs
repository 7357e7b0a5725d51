using System.Runtime.CompilerServices;
using System.Text.Json;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Storage;

/// <summary>The advice on a unit's own curve, from what the service has stored.</summary>
internal static class StoredAdvice
{
    private static readonly Duration PricePeriod = Duration.FromDays(CurveAdvice.SavingDays);

    /// <summary>What a saved kWh is taken to be worth. Null if that is unknown, or the store cannot be read.</summary>
    public static double? MeanImportPrice(this Store store) =>
        store.Read(database => new StrongBox<double?>(database.MeanImportPrice(PricePeriod)))?.Value;

    /// <returns>Null unless something has been learnt of this site's unit.</returns>
    public static CurveAdvice? Of(Site site, Database database) =>
        Find<StoredUnit>(database, StoredUnit.Name)?.For(site) is { } unit
            ? CurveAdvice.Of(
                Find<StoredModel>(database, StoredModel.Name)?.For(site).Site ?? site,
                unit,
                Find<StoredWishes>(database, "wishes")?.ToWishes() ?? Wishes.None,
                database.MeanImportPrice(PricePeriod)
            )
            : null;

    /// <summary>A damaged value is ignored, as the service ignores it.</summary>
    private static T? Find<T>(Database database, string name)
        where T : class
    {
        try
        {
            return database.Value(name) is { } json ? JsonSerializer.Deserialize(json, StoredJson.Of<T>()) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
