using Hems.Model.Assets;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Model.Loads;

/// <summary>An asset that takes a quantity of electricity by a deadline: a car, or an appliance.</summary>
internal interface ILoad : IAsset
{
    string IAsset.Key => Name;

    /// <summary>From the site file, if it has one.</summary>
    string? GivenLabel { get; }

    Words IAsset.Label => Labels.Of(GivenLabel, Name);

    bool IAsset.IsElectric => true;

    double MaxKw { get; }

    /// <summary>It takes this much or nothing.</summary>
    double MinKw { get; }

    /// <summary>The name of the reading that says whether it is plugged in. Null if it is always there.</summary>
    string? ConnectedName { get; }

    /// <summary>It falls under § 14a.</summary>
    bool IsControllable { get; }

    /// <summary>The home's batteries may feed it.</summary>
    bool FromBattery { get; }

    /// <returns>Null if it is to take nothing.</returns>
    Need? NeedAt(Instant now, LoadState state, Wishes wishes, DateTimeZone zone);

    /// <summary>Its charge once it has taken this much more. Null if it has none, or that is unknown.</summary>
    double? SocAfter(double? soc, double kwh) => null;
}
