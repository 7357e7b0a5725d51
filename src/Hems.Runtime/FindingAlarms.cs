using Hems.Mpc.Safety;
using Hems.Runtime.State;

namespace Hems.Runtime;

/// <summary>Keeps one alarm standing for each thing that the controller finds wrong in the home.</summary>
internal sealed class FindingAlarms(Alarms alarms)
{
    private List<Finding> standing = [];

    public static AlarmKind KindOf(Finding finding) =>
        finding.Kind switch
        {
            FindingKind.NoHeat => AlarmKind.NoHeat,
            FindingKind.ColdRoom => AlarmKind.ColdRoom,
            FindingKind.RoomSensor => AlarmKind.DoubtedRoom,
            FindingKind.Meter => AlarmKind.Sensor,
            FindingKind.OwnControl => AlarmKind.OwnControl,
            FindingKind.Disinfection => AlarmKind.Disinfection,
            FindingKind.SignalOverruled => AlarmKind.SignalOverruled,
            FindingKind.BlockNotKept => AlarmKind.BlockNotKept,
            FindingKind.Deadline => AlarmKind.Deadline,
            FindingKind.Charger => AlarmKind.Charger,
            _ => AlarmKind.LoadOverLimit,
        };

    public void Report(IEnumerable<Finding> findings)
    {
        var before = standing;
        standing = [.. findings];
        foreach (var gone in before.ExceptBy(standing.Select(each => (each.Kind, each.Part)), each => (each.Kind, each.Part)))
        {
            alarms.Set(KindOf(gone), gone.Part, null);
        }

        standing.ForEach(finding => alarms.Set(KindOf(finding), finding.Part, finding.Detail));
    }
}
