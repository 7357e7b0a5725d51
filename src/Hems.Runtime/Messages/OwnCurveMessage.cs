using Hems.Model;
using Hems.Model.Heating;

namespace Hems.Runtime.Messages;

/// <summary>What has been learnt of a heat pump that keeps its own curve, and how that should be changed.</summary>
internal sealed record OwnCurveMessage(
    double WatchedHours,
    double OutdoorC,
    double FlowC,
    double Slope,
    double RoomInfluence,
    double? TankStartC,
    double? TankStopC,
    string Verdict,
    double? HeldC,
    double? WantedC,
    double? FlowChangeK,
    double? RoomChangeK,
    int SavingDays,
    double? SavingKwh,
    double? Saving
)
{
    public static OwnCurveMessage Of(CurveAdvice advice) =>
        new(
            advice.Unit.WatchedHours,
            OwnCurve.UsualOutdoorC,
            advice.Unit.Curve.FlowC,
            advice.Unit.Curve.Slope,
            advice.Unit.Curve.RoomInfluence,
            advice.TankBand?.StartC,
            advice.TankBand?.StopC,
            Spelling.Word(advice.Verdict),
            advice.HeldC,
            advice.WantedC,
            advice.FlowChangeK,
            advice.RoomChangeK,
            CurveAdvice.SavingDays,
            advice.SavingKwh,
            advice.Saving
        );
}
