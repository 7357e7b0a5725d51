using System.Collections.Concurrent;
using System.Globalization;
using Hems.Model.Control;

namespace Hems.Controller.Tests.StandIns;

/// <summary>A HeishaMon on a unit that runs on its curve. It sends changes at once, and everything each 5 minutes.</summary>
internal sealed class AquareaTopics : IDisposable
{
    public const string Base = "panasonic_heat_pump";
    public const int OwnersShiftK = -1;
    public const int OwnersTankC = 50;

    private const string Marker = "marker";
    private const string Shift = "Z1_Heat_Request_Temp";
    private const string Tank = "DHW_Target_Temp";

    private readonly ConcurrentDictionary<string, int> values = new()
    {
        ["Heating_Mode"] = 0,
        [Shift] = OwnersShiftK,
        [Tank] = OwnersTankC,
    };
    private readonly BrokerClient client;
    private TaskCompletionSource drained = new();

    public AquareaTopics(int port) => client = new BrokerClient(port) { Received = TakeAsync };

    /// <summary>The names of the commands that came.</summary>
    public ConcurrentQueue<string> Writes { get; } = [];

    public (int ShiftK, int TankC) Settings => (values[Shift], values[Tank]);

    /// <summary>The simulated unit's own curve and setpoint are the owner's.</summary>
    public HeatPumpCommand Command =>
        HeatPumpCommand.HandsOff with
        {
            OffsetK = values[Shift] == OwnersShiftK ? null : values[Shift] - OwnersShiftK,
            TankC = values[Tank] == OwnersTankC ? null : values[Tank],
        };

    public async Task ConnectAsync()
    {
        await client.ConnectAsync();
        await client.PublishAsync($"{Base}/LWT", "Online");
        await Task.WhenAll(values.Keys.Select(PublishAsync));
        await client.SubscribeAsync($"{Base}/commands/#");
    }

    public Task ShowAsync(Readings readings)
    {
        var heatsWater = readings.HotWaterKw > 0;
        (string Name, double? Value)[] shown =
        [
            ("Outside_Temp", readings.OutdoorC),
            ("Main_Outlet_Temp", readings.FlowC),
            ("Main_Inlet_Temp", readings.FlowC - (readings.CompressorRunning == true ? 4 : 0)),
            ("DHW_Temp", readings.TankC),
            ("Heat_Power_Consumption", heatsWater ? 0 : 1000 * readings.HeatPumpKw),
            ("DHW_Power_Consumption", heatsWater ? 1000 * readings.HeatPumpKw : 0),
            ("Cool_Power_Consumption", -200),
            ("Heat_Power_Production", 1000 * Math.Max(0, readings.HeatKw!.Value)),
            ("DHW_Power_Production", 1000 * readings.HotWaterKw),
            ("Cool_Power_Production", 0),
            ("Compressor_Freq", readings.CompressorRunning == true ? 40 : 0),
        ];
        var changed = new List<string>();
        foreach (var (name, value) in shown)
        {
            var whole = (int)Math.Round(value!.Value);
            if (!values.TryGetValue(name, out var before) || before != whole)
            {
                values[name] = whole;
                changed.Add(name);
            }
        }

        return Task.WhenAll((readings.Time.InUtc().Minute % 5 == 0 ? values.Keys : changed).Select(PublishAsync));
    }

    /// <summary>A message to itself arrives after every command that the broker has taken before.</summary>
    public async Task DrainAsync()
    {
        drained = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await client.PublishAsync($"{Base}/commands/{Marker}", "1", retain: false);
        await drained.Task.WaitAsync(TimeSpan.FromSeconds(60));
    }

    public void Dispose() => client.Dispose();

    private Task PublishAsync(string name) => client.PublishAsync($"{Base}/main/{name}", $"{values[name]}");

    private Task TakeAsync(string topic, string payload)
    {
        var command = topic.Split('/')[^1];
        if (command == Marker)
        {
            drained.SetResult();
            return Task.CompletedTask;
        }

        var (name, least, most) = command switch
        {
            "SetZ1HeatRequestTemperature" => (Shift, -5, 5),
            "SetDHWTemp" => (Tank, 40, 75),
            _ => (null, 0, 0),
        };
        Writes.Enqueue(command);
        if (name is null || !int.TryParse(payload, CultureInfo.InvariantCulture, out var value))
        {
            return Task.CompletedTask;
        }

        values[name] = value >= least && value <= most ? value : values[name];
        return PublishAsync(name);
    }
}
