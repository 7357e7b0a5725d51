using System.Collections.Concurrent;
using Hems.Drivers;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Controller.Demo;

/// <summary>
/// A Luxtronik, a Kostal Plenticore and a relay board, as the registers in front of a simulated home.
/// </summary>
internal sealed class DemoDevices : IDisposable
{
    private const double SpreadK = 4;

    /// <summary>The inverter's time-out for external control. Each write starts it anew for all values.</summary>
    private static readonly Duration Lapse = Duration.FromSeconds(60);

    /// <summary>The Luxtronik drops outside settings after this long without a request.</summary>
    private static readonly Duration PumpLapse = Duration.FromMinutes(10);

    private const int AnyOfPump = -1;
    private const int AnyOfInverter = -2;
    private const double InverterKw = 4;

    /// <summary>From this coil on, the board closes a relay for a time in tenths of a second.</summary>
    private const int TimedRelays = 0x200;

    /// <summary>The Luxtronik's limit mode that always holds. Mode 1 is only advice.</summary>
    private const int Binding = 2;

    private readonly ConcurrentDictionary<int, Instant> written = [];
    private readonly ConcurrentDictionary<int, Instant> opensAt = [];
    private readonly Func<Instant> now;

    public DemoDevices(Func<Instant> now)
    {
        this.now = now;
        foreach (var address in (int[])[10000, 10001, 10005, 10006, 10040, 10041])
        {
            Pump[Table.Holding, address] = 0;
        }

        Relays[Table.Coil, 0] = Relays[Table.Coil, 1] = Inverter[Table.Holding, 5] = 0;
        SetWatts(1034, 0);
        SetWatts(1038, InverterKw);
        SetWatts(1040, InverterKw);
        Relays.TakesCoilWord = CloseForATime;
        Pump.Requested += (_, _) => written[AnyOfPump] = now();
        Inverter.Requested += (function, address) =>
        {
            if (function == 16)
            {
                DropLapsedValues();
                written[address] = now();
                written[AnyOfInverter] = now();
            }
        };
    }

    public ModbusServer Pump { get; } = new();

    public ModbusServer Inverter { get; } = new();

    public ModbusServer Relays { get; } = new();

    /// <summary>What the registers ask of the home.</summary>
    public Command Command => new(HeatPump(), Battery());

    public void Show(Readings readings)
    {
        if (now() - written.GetValueOrDefault(AnyOfPump, now()) >= PumpLapse)
        {
            Pump[Table.Holding, 10000] = Pump[Table.Holding, 10005] = Pump[Table.Holding, 10040] = 0;
        }

        foreach (var (relay, _) in opensAt.Where(timer => timer.Value <= now()))
        {
            opensAt.TryRemove(relay, out _);
            Relays[Table.Coil, relay] = 0;
        }

        void Tenths(int address, double? value) =>
            Pump[Table.Input, address] = (ushort)(short)Math.Round(10 * value!.Value);
        Tenths(10108, readings.OutdoorC);
        Tenths(10120, readings.TankC);
        Tenths(10105, readings.FlowC);
        Tenths(10100, readings.FlowC - (readings.CompressorRunning == true ? SpreadK : 0));
        Tenths(10300, readings.HeatKw + readings.HotWaterKw);
        Tenths(10301, readings.HeatPumpKw);
        Pump[Table.Input, 10000] = (ushort)(readings.CompressorRunning == true ? 1 : 0);
        Inverter[Table.Holding, 514] = (ushort)Math.Round(100 * readings.Soc!.Value);
        Inverter[Table.Holding, 582] = (ushort)(short)Math.Round(-1000 * readings.BatteryKw!.Value);
        SetWatts(252, readings.GridKw!.Value);
        SetWatts(1066, readings.PvKw!.Value);
    }

    public void Dispose()
    {
        Pump.Dispose();
        Inverter.Dispose();
        Relays.Dispose();
    }

    private bool CloseForATime(int address, ushort tenths)
    {
        if (address is not (TimedRelays or TimedRelays + 1))
        {
            return false;
        }

        opensAt[address - TimedRelays] = now() + Duration.FromSeconds(tenths / 10.0);
        Relays[Table.Coil, address - TimedRelays] = 1;
        return true;
    }

    private HeatPumpCommand HeatPump()
    {
        double Tenths(int address) => Pump[Table.Holding, address] / 10.0;
        var state = (Relays[Table.Coil, 0], Relays[Table.Coil, 1]) switch
        {
            (1, 0) => SgReady.Blocked,
            (0, 1) => SgReady.Raised,
            (1, 1) => SgReady.Forced,
            _ => SgReady.Normal,
        };
        var mode = Pump[Table.Holding, 10040];
        var limitKw = Tenths(10041);
        var command = new HeatPumpCommand(mode == Binding && limitKw == 0 ? SgReady.Blocked : state)
        {
            LimitKw = mode == Binding && limitKw > 0 ? limitKw : null,
        };
        return Pump[Table.Holding, 10000] == 0
            ? command
            : command with
            {
                ElectricKw = mode == 0 ? 0 : limitKw,
                FlowC = Tenths(10001) > 15 ? Tenths(10001) + SpreadK : null,
                TankC = Pump[Table.Holding, 10005] == 0 ? null : Tenths(10006),
            };
    }

    private BatteryCommand Battery()
    {
        double? Kw(int address) =>
            written.ContainsKey(address) && !HasLapsed()
                ? BitConverter.Int32BitsToSingle(
                    Inverter[Table.Holding, address] | (Inverter[Table.Holding, address + 1] << 16)
                ) / 1000
                : null;

        if (Kw(1034) is { } kw)
        {
            return new BatteryCommand(kw < 0 ? BatteryMode.Charge : BatteryMode.Discharge, Math.Abs(kw));
        }

        if (Kw(1040) == 0)
        {
            return new BatteryCommand(BatteryMode.Hold);
        }

        return Kw(1038) is < InverterKw and { } limitKw
            ? new BatteryCommand(BatteryMode.LimitCharge, limitKw)
            : BatteryCommand.Auto;
    }

    private bool HasLapsed() => !written.TryGetValue(AnyOfInverter, out var time) || now() - time > Lapse;

    private void DropLapsedValues()
    {
        foreach (var address in HasLapsed() ? (int[])[1034, 1038, 1040] : [])
        {
            written.TryRemove(address, out _);
        }
    }

    private void SetWatts(int address, double kw)
    {
        var bits = BitConverter.SingleToUInt32Bits((float)(kw * 1000));
        (Inverter[Table.Holding, address], Inverter[Table.Holding, address + 1]) = ((ushort)bits, (ushort)(bits >> 16));
    }
}
