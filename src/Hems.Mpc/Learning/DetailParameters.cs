using Hems.Model.Buildings;

namespace Hems.Mpc.Learning;

/// <summary>The figures of a <see cref="RoomDetail"/>. The site file has no keys for them.</summary>
internal static class DetailParameters
{
    private const double MostWaveW = 50_000;

    public static ZoneParameter AirShare { get; } =
        Of(
            "air_share",
            0.01,
            0.95,
            doubt: 1,
            detail => detail.AirShare,
            (detail, value) => detail with { AirShare = value }
        );

    public static ZoneParameter AirToMass { get; } =
        Of(
            "air_to_mass_w_k",
            5,
            500_000,
            doubt: 1.2,
            detail => detail.AirToMassWPerK,
            (detail, value) => detail with { AirToMassWPerK = value }
        );

    public static ZoneParameter DelayedLoss { get; } =
        Of(
            "delayed_loss_share",
            0,
            1,
            doubt: 0.3,
            detail => detail.DelayedLossShare,
            (detail, value) => detail with { DelayedLossShare = value }
        ) with
        {
            Unit = _ => 1,
        };

    public static ZoneParameter DelayedSun { get; } =
        Of(
            "delayed_sun_share",
            0,
            1,
            doubt: 0.3,
            detail => detail.DelayedSunShare,
            (detail, value) => detail with { DelayedSunShare = value }
        ) with
        {
            Unit = _ => 1,
        };

    public static ZoneParameter Delay { get; } =
        Of(
            "delay_hours",
            1,
            60,
            doubt: 0.7,
            detail => detail.DelayHours,
            (detail, value) => detail with { DelayHours = value }
        );

    public static ZoneParameter Lasting { get; } =
        Of(
            "unexplained_hours",
            2,
            200,
            doubt: 0.7,
            detail => detail.UnexplainedHours,
            (detail, value) => detail with { UnexplainedHours = value }
        );

    public static ZoneParameter Drift { get; } =
        Of(
            "unexplained_drift_k",
            0.1,
            4,
            doubt: 0.7,
            detail => detail.UnexplainedDriftK,
            (detail, value) => detail with { UnexplainedDriftK = value }
        );

    public static IReadOnlyList<ZoneParameter> Waves { get; } =
    [
        Wave("gain_cos_24h_w", new(new(1, 0, 0), default)),
        Wave("gain_sin_24h_w", new(default, new(1, 0, 0))),
        Wave("gain_cos_12h_w", new(new(0, 1, 0), default)),
        Wave("gain_sin_12h_w", new(default, new(0, 1, 0))),
        Wave("gain_cos_8h_w", new(new(0, 0, 1), default)),
        Wave("gain_sin_8h_w", new(default, new(0, 0, 1))),
    ];

    public static IReadOnlyList<ZoneParameter> All { get; } =
    [AirShare, AirToMass, DelayedLoss, DelayedSun, Delay, Lasting, Drift, .. Waves];

    private static ZoneParameter Of(
        string key,
        double least,
        double most,
        double doubt,
        Func<RoomDetail, double> of,
        Func<RoomDetail, double, RoomDetail> with
    ) =>
        new(
            key,
            least,
            most,
            zone => of(zone.Detail!),
            (zone, value) => zone with { Detail = with(zone.Detail!, value) }
        )
        {
            Doubt = doubt,
        };

    /// <param name="wave">One watt of it.</param>
    private static ZoneParameter Wave(string key, DailyPattern wave)
    {
        RoomDetail With(RoomDetail detail, double watts)
        {
            var (cosines, sines) = detail.GainPatternW;
            var change = watts - detail.GainPatternW.At(wave);
            return detail with { GainPatternW = new(cosines + (wave.Cosines * change), sines + (wave.Sines * change)) };
        }

        return Of(key, -MostWaveW, MostWaveW, doubt: 0.5, detail => detail.GainPatternW.At(wave), With) with
        {
            Unit = ZoneParameter.Gain.Unit,
        };
    }
}
