using Hems.Drivers;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using NodaTime;

namespace Hems.Controller.Demo;

/// <summary>An Alfen Eve on three phases, as the registers in front of a simulated car.</summary>
internal sealed class DemoCharger : IDisposable
{
    private const int Phases = 3;
    private const int PowerRegister = 344;
    private const int StateRegister = 1201;
    private const int CurrentRegister = 1210;
    private const int SafeCurrentRegister = 1212;
    private const int PhasesRegister = 1215;

    /// <summary>A current that is not written again within this time gives way to the safe one.</summary>
    private static readonly Duration Validity = Duration.FromSeconds(300);

    private readonly Car car;
    private readonly Func<Instant> now;
    private long writtenTicks;

    public DemoCharger(Car car, Func<Instant> now)
    {
        this.car = car;
        this.now = now;
        for (var address = StateRegister; address < PhasesRegister; address++)
        {
            Server[Table.Holding, address] = 0;
        }

        Server[Table.Holding, PhasesRegister] = Phases;
        Set(SafeCurrentRegister, car.SafeAmps);
        Server.Requested += (function, address) =>
        {
            if ((function, address) == (16, CurrentRegister))
            {
                Volatile.Write(ref writtenTicks, now().ToUnixTimeTicks());
            }
        };
    }

    public ModbusServer Server { get; } = new();

    public bool GivesSafeCurrent => Amps == car.SafeAmps;

    private double Amps =>
        Get(
            now() - Instant.FromUnixTimeTicks(Volatile.Read(ref writtenTicks)) > Validity
                ? SafeCurrentRegister
                : CurrentRegister
        );

    /// <summary>The command, with what the registers offer the car.</summary>
    public Command AddTo(Command command) =>
        command.With(car, Amps < Car.LeastAmps ? 0 : Math.Max(car.MinKw, Amps * Phases * Car.KwPerAmp));

    /// <summary>The state is that of IEC 61851, as text: A without a car, B with one, and C while it charges.</summary>
    public void Show(Readings readings)
    {
        var kw = readings.KwOf(car) ?? 0;
        var state =
            readings.Connected[car.Name] != true ? "A\0"
            : kw > 0 ? "C2"
            : "B1";
        Server[Table.Holding, StateRegister] = (ushort)((state[0] << 8) | state[1]);
        Set(PowerRegister, 1000 * kw);
    }

    public void Dispose() => Server.Dispose();

    private double Get(int address) =>
        BitConverter.Int32BitsToSingle((Server[Table.Holding, address] << 16) | Server[Table.Holding, address + 1]);

    private void Set(int address, double value)
    {
        var bits = BitConverter.SingleToUInt32Bits((float)value);
        Server[Table.Holding, address] = (ushort)(bits >> 16);
        Server[Table.Holding, address + 1] = (ushort)bits;
    }
}
