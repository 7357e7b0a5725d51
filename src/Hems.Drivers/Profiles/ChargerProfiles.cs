using Hems.Model.Loads;

namespace Hems.Drivers.Profiles;

/// <summary>The part of a profile that is about a car's charger.</summary>
internal static class ChargerProfiles
{
    public const string Power = "car_kw";
    public const string Soc = "car_soc";
    public const string Connected = "car_connected";

    /// <summary>A state: 1 or 3, as the charger is set.</summary>
    public const string Phases = "phases";

    /// <summary>A state: the current that the charger falls back to, where only its installer can set that.</summary>
    public const string FailsafeAmps = "failsafe_a";

    public static IReadOnlyList<string> Readings { get; } = [Power, Soc, Connected];

    /// <summary>The site's name for one of <see cref="Readings"/>.</summary>
    public static string NameOf(this Car car, string reading) =>
        reading switch
        {
            Power => car.PowerName,
            Soc => car.SocName!,
            _ => car.ConnectedName!,
        };

    public static bool IsForCar(this Intent intent) => intent is >= Intent.CarCharge and <= Intent.CarFailsafe;

    public static bool IsCharger(this Profile profile) =>
        profile.SteersCar() || Readings.Any(profile.Readings.ContainsKey);

    public static bool SteersCar(this Profile profile) => profile.Intents.ContainsKey(Intent.CarCharge);

    public static bool PausesCar(this Profile profile) => profile.Intents.ContainsKey(Intent.CarPause);

    public static bool SwitchesPhases(this Profile profile) =>
        profile.PausesCar() && profile.Intents.ContainsKey(Intent.CarOnePhase);

    /// <summary>It has no intent for other equipment.</summary>
    public static bool IsOnlyCharger(this Profile profile) => profile.IsCharger() && profile.Intents.Keys.All(IsForCar);

    /// <summary>The write that carries the current.</summary>
    public static Assignment? Current(this Profile profile) =>
        profile.Intents.GetValueOrDefault(Intent.CarCharge)?.FirstOrDefault(write => write.Formula.UsesValue);

    /// <summary>Without Hems, it goes to a safe current by itself.</summary>
    public static bool FallsBack(this Profile profile) =>
        profile.Intents.ContainsKey(Intent.CarFailsafe) || profile.Current()?.Setting.Expires is not null;

    /// <summary>A current between two of the charger's steps becomes the lower one.</summary>
    public static Profile WithCurrentsRoundedDown(this Profile profile)
    {
        var currents = profile
            .Intents.Where(intent => intent.Key.IsForCar())
            .SelectMany(intent => intent.Value.Where(write => write.Formula.UsesValue))
            .Select(write => write.Setting)
            .ToHashSet();
        Setting RoundedDown(Setting setting) =>
            setting with
            {
                Rounding = MidpointRounding.ToZero,
                Step = setting.Step ?? (setting.Point.Type == PointType.F32 ? null : Math.Abs(setting.Point.Scale)),
            };
        return currents.Count == 0
            ? profile
            : profile.WithSettings(setting => currents.Contains(setting) ? RoundedDown(setting) : setting);
    }
}
