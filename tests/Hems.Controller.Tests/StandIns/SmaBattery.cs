using Hems.Controller.Demo;
using Hems.Drivers;
using Hems.Model.Control;

namespace Hems.Controller.Tests.StandIns;

/// <summary>An SMA hybrid inverter with a battery of 5 kW, which keeps to the window in its registers.</summary>
internal sealed class SmaBattery : IDisposable
{
    private const int RatedW = 5000;
    private const int Mode = 40236;
    private const int LeastCharge = 40793;
    private const int MostCharge = 40795;
    private const int LeastDischarge = 40797;
    private const int MostDischarge = 40799;
    private const int GridSetpoint = 40801;
    private const int OwnControl = 2424;
    private const int Charging = 2289;

    private readonly ModbusServer server = new();

    public SmaBattery()
    {
        Set(Table.Holding, Mode, OwnControl);
        Array.ForEach([LeastCharge, LeastDischarge, GridSetpoint], address => Set(Table.Holding, address, 0));
        Array.ForEach([MostCharge, MostDischarge], address => Set(Table.Holding, address, RatedW));
    }

    public string Address => $"tcp://127.0.0.1:{server.Port}";

    public BatteryCommand Command =>
        (Get(Mode), Get(MostCharge), Get(MostDischarge)) switch
        {
            (Charging, _, _) => new(BatteryMode.Charge, Get(LeastCharge) / 1000.0),
            (_, _, 0) => new(BatteryMode.Hold),
            (_, < RatedW and var watts, _) => new(BatteryMode.LimitCharge, watts / 1000.0),
            _ => BatteryCommand.Auto,
        };

    public void Show(Readings readings)
    {
        Set(Table.Holding, 30845, 100 * readings.Soc!.Value);
        Set(Table.Input, 31393, 1000 * Math.Max(0, readings.BatteryKw!.Value));
        Set(Table.Input, 31395, 1000 * Math.Max(0, -readings.BatteryKw.Value));
        Set(Table.Input, 30865, 1000 * Math.Max(0, readings.GridKw!.Value));
        Set(Table.Input, 30867, 1000 * Math.Max(0, -readings.GridKw.Value));
        Set(Table.Holding, 30773, readings.PvKw > 0 ? 1000 * readings.PvKw.Value : int.MinValue);
        Set(Table.Holding, 30961, int.MinValue);
    }

    public void Dispose() => server.Dispose();

    private int Get(int address) => (server[Table.Holding, address] << 16) | server[Table.Holding, address + 1];

    private void Set(Table table, int address, double value)
    {
        var bits = (int)Math.Round(value);
        server[table, address] = (ushort)(bits >> 16);
        server[table, address + 1] = (ushort)bits;
    }
}
