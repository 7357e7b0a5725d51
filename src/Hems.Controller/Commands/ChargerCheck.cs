using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Model.Loads;
using Hems.Runtime.Ocpp;
using Hems.Runtime.State;

namespace Hems.Controller.Commands;

/// <summary>What only chargers have, for <c>check --devices</c>. It writes nothing.</summary>
internal static class ChargerCheck
{
    /// <returns>Whether every charger on OCPP has dialled and answered.</returns>
    public static async Task<bool> RunOcppAsync(SiteFile file, Terminal terminal, CancellationToken cancellation)
    {
        var chargers = file.Live.OpenOcpp(observes: true, new OcppNotes(null, saves: false), ServiceClock.Real);
        var sound = true;
        try
        {
            foreach (var (name, device) in chargers)
            {
                var settings = file.Live.Devices.First(each => each.Name == name);
                terminal.Out.WriteLine($"{name} at {settings.Place}, which has a minute to dial");
                sound &= await ShowAsync(terminal, settings, (OcppCharger)device.Inner, cancellation);
            }
        }
        finally
        {
            chargers.ForEach(each => each.Device.Dispose());
        }

        return sound;
    }

    /// <returns>Whether nothing is wrong with the values.</returns>
    public static bool Show(Terminal terminal, DeviceSettings device, Dictionary<string, double> values)
    {
        var sound = true;
        var car = device.Car ?? new Car("car");
        foreach (var reading in ChargerProfiles.Readings.Where(device.Profile.Readings.ContainsKey))
        {
            var name = car.NameOf(reading);
            sound &= ReadingLine.Show(terminal, name, values.TryGetValue(reading, out var value) ? value : null);
        }

        if (values.TryGetValue(ChargerProfiles.FailsafeAmps, out var amps) && Math.Abs(amps - car.SafeAmps) > 0.05)
        {
            terminal.Out.WriteLine(
                $"  Without Hems it falls back to {amps:0.#} A. Set that to the {car.SafeAmps} A of safe_a."
            );
        }

        return sound;
    }

    private static async Task<bool> ShowAsync(
        Terminal terminal,
        DeviceSettings settings,
        OcppCharger charger,
        CancellationToken cancellation
    )
    {
        try
        {
            await charger.MeetAsync(cancellation);
            var sound = Show(terminal, settings, await charger.ReadAsync(cancellation));
            var able = charger.Configuration!;
            terminal.Out.WriteLine(
                $"  It takes limits in {(able.TakesWatts ? "W" : "A")}, "
                    + $"{(able.SwitchesPhases ? "switches" : "does not switch")} phases, and "
                    + (
                        able.Stacks
                            ? "can fall back to safe_a."
                            : "cannot fall back to safe_a. A pause needs may_stay: [car]."
                    )
            );
            if (able.Lacks("SmartCharging"))
            {
                terminal.Out.WriteLine("  failed: it has no smart charging, so it cannot be steered.");
                return false;
            }

            return sound;
        }
        catch (DeviceException error)
        {
            terminal.Out.WriteLine($"  failed: {error.Message}.");
            return false;
        }
    }
}
