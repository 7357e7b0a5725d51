using Hems.Files;
using Hems.Model.Heating;

namespace Hems.Configuration;

internal static class TankKeys
{
    public static HotWaterTank Read(Section tank)
    {
        var read = new HotWaterTank { VolumeL = tank.RequiredSize("volume_l", 30, 20_000, 300, "Is it in m³?") };
        var days = tank.Whole("disinfect_every_days", 0, 60) ?? read.DisinfectEveryDays;
        var cycle = tank.Word<TappingCycle>("tapping_cycle");
        read = read with
        {
            MinC = tank.Number("min_c", 20, 70) ?? read.MinC,
            MaxC = tank.Number("max_c", 25, 90) ?? read.MaxC,
            LossWPerK = tank.Size("loss_w_k", 0, 100) ?? read.LossWPerK,
            AmbientC = tank.Number("ambient_c", 0, 35) ?? read.AmbientC,
            DailyKwh = tank.Size("daily_kwh", 0, 1000) ?? cycle?.DailyKwh() ?? read.DailyKwh,
            TappingCycle = cycle ?? read.TappingCycle,
            DisinfectEveryDays = days == 0 ? null : days,
        };
        tank.Check(
            read.MinC < read.MaxC,
            "min_c",
            $"min_c ({read.MinC}) is not below max_c ({read.MaxC}). Lower it, or raise max_c."
        );
        return read;
    }
}
