using System.Text.Json.Serialization;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Runtime.Operators;

namespace Hems.Runtime.Messages;

/// <summary>The command for one line of a simulator, and why it was given.</summary>
internal sealed record CosimMessage : CommandMessage
{
    /// <param name="state">Null while no room is known.</param>
    internal CosimMessage(ControlCycle cycle, HomeState? state, Site site)
        : base(Of(cycle.Command, site)) =>
        (Mode, Reason, Estimate) = (cycle.Mode, cycle.Reason, state is null ? null : EstimateOf(state, site));

    public ControlMode Mode { get; }

    public Reason Reason { get; }

    public AlarmMessage[] Alarms { get; set; } = [];

    public Fields? Estimate { get; }

    public IReadOnlyList<Acknowledgement> Acks { get; set; } = [];

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Dictionary<string, LoadMessage>? Loads { get; set; }

    private static Fields EstimateOf(HomeState state, Site site)
    {
        var fields = new Fields();
        foreach (var (zone, own) in site.Zones.Zip(state.Zones))
        {
            fields[$"{zone.Name}.room_c"] = own.Temperatures.RoomC;
            fields[$"{zone.Name}.slab_c"] = own.Temperatures.SlabC;
            fields[$"{zone.Name}.unexplained_gain_kw"] = own.UnexplainedGainKw;
        }

        return fields
            .With([
                ("tank_c", state.TankC),
                ("buffer_c", state.BufferC),
                ("cold_store_c", state.ColdStoreC),
                ("soc", state.Soc),
            ])
            .With(
                site.NamedAssets.Where(asset => asset.SocName is not null)
                    .Select(asset => (asset.SocName!, state.Loads[asset.Key]?.Soc ?? state.Socs[asset.Key]))
            );
    }
}
