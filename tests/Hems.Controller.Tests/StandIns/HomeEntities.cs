using System.Globalization;
using Hems.Controller.Demo;
using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests.StandIns;

/// <summary>The entities of the recipe for Home Assistant, in front of a simulated home.</summary>
internal sealed class HomeEntities : IDisposable
{
    public const string Mode = "select.battery_mode";
    public const string Power = "number.battery_charge_power";
    public const double OwnersKw = 2.5;

    private readonly SpotPrices prices;

    public HomeEntities(SimulatedHome home, SpotPrices prices)
    {
        this.prices = prices;
        Server.Now = home.Time.GetUtcNow;
        Server.Set("switch.sg_ready_1", "off");
        Server.Set("switch.sg_ready_2", "off");
        Server.Set(Mode, "Self-use", new { options = (string[])["Self-use", "Hold", "Force charge", "Backup"] });
        Server.Set(Power, $"{1000 * OwnersKw}", new { unit_of_measurement = "W", min = 0, max = 4000, step = 100 });
    }

    public HomeAssistantServer Server { get; } = new();

    public double ChargeKw => double.Parse(Server.StateOf(Power)!, CultureInfo.InvariantCulture) / 1000;

    public Command Command =>
        new(
            new(TimedShelly.StateOf(IsOn("switch.sg_ready_1"), IsOn("switch.sg_ready_2"))),
            Server.StateOf(Mode) switch
            {
                "Hold" => new(BatteryMode.Hold),
                "Force charge" => new(BatteryMode.Charge, ChargeKw),
                _ => BatteryCommand.Auto,
            }
        );

    /// <summary>The two rooms differ by 3 K, and one is shown in °F. Only their mean is the house's temperature.</summary>
    public void Show(Readings readings)
    {
        var roomC = readings.Zones.Values.Single().RoomC;
        Sensor("living_temperature", roomC + 1.5, "°C");
        Sensor("kitchen_temperature", ((roomC - 1.5) * 1.8) + 32, "°F");
        Sensor("outdoor_temperature", readings.OutdoorC, "°C");
        Sensor("hot_water_temperature", readings.TankC, "°C");
        Sensor("heat_pump_power", 1000 * readings.HeatPumpKw, "W");
        Sensor("pv_power", readings.PvKw, "kW");
        Sensor("grid_power", 1000 * readings.GridKw, "W");
        Sensor("battery_power", 1000 * readings.BatteryKw, "W");
        Sensor("battery_level", 100 * readings.Soc, "%");
        if (readings.Time.InUtc().Minute == 0)
        {
            ShowPrices(readings.Time);
        }
    }

    public void Dispose() => Server.Dispose();

    private bool IsOn(string entity) => Server.StateOf(entity) == "on";

    private void Sensor(string name, double? value, string unit) =>
        Server.Set($"sensor.{name}", $"{value:0.00}", new { unit_of_measurement = unit });

    /// <summary>As Nord Pool's sensor has them, with tomorrow's from noon on.</summary>
    private void ShowPrices(Instant now)
    {
        var hour = Duration.FromHours(1);
        var today = now.InUtc().Date.AtMidnight().InUtc().ToInstant();
        var hasTomorrow = now.InUtc().Hour >= 12;
        double Cents(Instant start) => Math.Round(prices.PerMwh.Mean(start, hour) / 10, 2);
        object Hours(int from, int count) =>
            Enumerable
                .Range(from, count)
                .Select(i => today + (hour * i))
                .Select(start => new { start = $"{start}", end = $"{start + hour}", value = Cents(start) });
        Server.Set(
            "sensor.nordpool",
            $"{Cents(now)}",
            new
            {
                unit = "kWh",
                currency = "EUR",
                price_in_cents = true,
                tomorrow_valid = hasTomorrow,
                raw_today = Hours(0, 24),
                raw_tomorrow = Hours(24, hasTomorrow ? 24 : 0),
            }
        );
    }
}
