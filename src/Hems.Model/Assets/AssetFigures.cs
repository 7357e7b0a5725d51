using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Planning;

namespace Hems.Model.Assets;

/// <summary>Reads and sets one asset's part of readings, steps and commands.</summary>
internal static class AssetFigures
{
    /// <summary>An only battery's power is the sum of all batteries.</summary>
    public static double? KwOf(this Readings readings, IAsset asset) =>
        asset is Battery { Place: BatteryPlace.Only } ? readings.BatteryKw : readings.AssetsKw[asset.Key];

    public static double KwOf(this Step step, IAsset asset) =>
        asset is Battery { Place: BatteryPlace.Only } ? step.BatteryKw : step.AssetsKw[asset.Key] ?? 0;

    /// <summary>A battery's power without its standby, and without the PV that reaches it past a hybrid inverter.</summary>
    public static double AcFlowKw(this Step step, Battery battery) =>
        step.KwOf(battery) - (battery.StandbyW / 1000) - battery.ClippedKw(step.PvKw);

    public static BatteryCommand Of(this Command command, Battery battery) =>
        battery.Place == BatteryPlace.Further
            ? new(command.Modes[battery.Key] ?? BatteryMode.Auto, command.AssetsKw[battery.Key] ?? 0)
            : command.Battery;

    public static Command With(this Command command, Battery battery, BatteryCommand own)
    {
        if (command.Of(battery) == own)
        {
            return command;
        }

        var isAuto = own.Mode == BatteryMode.Auto;
        return battery.Place == BatteryPlace.Further
            ? command with
            {
                Modes = command.Modes.With(battery.Key, isAuto ? null : own.Mode),
                AssetsKw = command.AssetsKw.With(battery.Key, isAuto ? null : own.PowerKw),
            }
            : command with { Battery = own };
    }

    public static Command With(this Command command, IAsset asset, double? kw) =>
        command with { AssetsKw = command.AssetsKw.With(asset.Key, kw) };

    /// <summary>For sums and means, in which what is missing counts as 0.</summary>
    public static AssetValues<double> Plus(this AssetValues<double> sums, string key, double value) =>
        value == 0 ? sums : sums.With(key, (sums[key] ?? 0) + value);

    public static AssetValues<double> Plus(this AssetValues<double> sums, AssetValues<double> values, double weight)
    {
        foreach (var (key, value) in values.Entries)
        {
            sums = sums.Plus(key, value * weight);
        }

        return sums;
    }
}
