// Public names for single assets. They are views of the lists, and no new asset needs one.
using Hems.Model.Assets;
using Hems.Model.Electricity;
using Hems.Model.Heating;

namespace Hems.Model.Heating
{
    /// <summary>An electric rod in the hot-water tank.</summary>
    /// <param name="Modulates">It takes any power up to its own, and is not just on or off.</param>
    public sealed record ImmersionHeater(double PowerKw, bool Modulates = false);

    /// <summary>Electricity turned straight into heat for the heating circuit.</summary>
    public sealed record DirectHeat(double PowerKw);

    /// <summary>Bought heat for the heating circuit.</summary>
    public sealed record DistrictHeat(double PowerKw, double PricePerKwh)
    {
        public double Co2GPerKwh { get; init; } = SourceKinds.District.Co2GPerKwh;
    }
}

namespace Hems.Model.Sites
{
    public sealed partial record Site
    {
        /// <summary>The first of the site's batteries.</summary>
        public Battery? Battery
        {
            get => Batteries is [var first, ..] ? first : null;
            init => Batteries = value is null ? [.. Batteries.Skip(1)] : [value, .. Batteries.Skip(1)];
        }

        public ImmersionHeater? ImmersionHeater
        {
            get => Source(SourceKinds.Heater) is { } own ? new(own.PowerKw, own.Modulates) : null;
            init =>
                Sources = With(SourceKinds.Heater, value?.PowerKw, kind => kind with { Modulates = value!.Modulates });
        }

        public DirectHeat? DirectHeat
        {
            get => Source(SourceKinds.Direct) is { } own ? new(own.PowerKw) : null;
            init => Sources = With(SourceKinds.Direct, value?.PowerKw, kind => kind);
        }

        public DistrictHeat? DistrictHeat
        {
            get =>
                Source(SourceKinds.District) is { } own
                    ? new(own.PowerKw, own.PricePerKwh) { Co2GPerKwh = own.Co2GPerKwh }
                    : null;
            init =>
                Sources = With(
                    SourceKinds.District,
                    value?.PowerKw,
                    kind => kind with { PricePerKwh = value!.PricePerKwh, Co2GPerKwh = value.Co2GPerKwh }
                );
        }

        private SecondSource[] With(SecondSource kind, double? powerKw, Func<SecondSource, SecondSource> finish)
        {
            var own = powerKw is { } kw ? finish(kind with { PowerKw = kw }) : null;
            return [.. SourceKinds.All.Select(each => each == kind ? own : Source(each)).OfType<SecondSource>()];
        }
    }
}

namespace Hems.Model.Control
{
    public sealed partial record Readings
    {
        public double? HeaterKw
        {
            get => AssetsKw[SourceKinds.Heater.Key];
            init => AssetsKw = AssetsKw.With(SourceKinds.Heater.Key, value);
        }

        public double? DirectKw
        {
            get => AssetsKw[SourceKinds.Direct.Key];
            init => AssetsKw = AssetsKw.With(SourceKinds.Direct.Key, value);
        }

        public double? DistrictKw
        {
            get => AssetsKw[SourceKinds.District.Key];
            init => AssetsKw = AssetsKw.With(SourceKinds.District.Key, value);
        }

        /// <summary>The first battery's.</summary>
        public double? Soc
        {
            get => Socs[Battery.FirstKey];
            init => Socs = Socs.With(Battery.FirstKey, value);
        }
    }

    public sealed partial record Command
    {
        public double? HeaterKw
        {
            get => AssetsKw[SourceKinds.Heater.Key];
            init => AssetsKw = AssetsKw.With(SourceKinds.Heater.Key, value);
        }

        public double? DirectKw
        {
            get => AssetsKw[SourceKinds.Direct.Key];
            init => AssetsKw = AssetsKw.With(SourceKinds.Direct.Key, value);
        }

        public double? DistrictKw
        {
            get => AssetsKw[SourceKinds.District.Key];
            init => AssetsKw = AssetsKw.With(SourceKinds.District.Key, value);
        }
    }

    public sealed partial record HomeState
    {
        /// <summary>The first battery's.</summary>
        public double? Soc
        {
            get => Socs[Battery.FirstKey];
            init => Socs = Socs.With(Battery.FirstKey, value);
        }
    }
}

namespace Hems.Model.Planning
{
    public sealed partial record Step
    {
        public double HeaterKw
        {
            get => AssetsKw[SourceKinds.Heater.Key] ?? 0;
            init => AssetsKw = AssetsKw.With(SourceKinds.Heater.Key, value == 0 ? null : value);
        }

        public double DirectKw
        {
            get => AssetsKw[SourceKinds.Direct.Key] ?? 0;
            init => AssetsKw = AssetsKw.With(SourceKinds.Direct.Key, value == 0 ? null : value);
        }

        public double DistrictKw
        {
            get => AssetsKw[SourceKinds.District.Key] ?? 0;
            init => AssetsKw = AssetsKw.With(SourceKinds.District.Key, value == 0 ? null : value);
        }

        /// <summary>The first battery's.</summary>
        public double? Soc
        {
            get => Socs[Battery.FirstKey];
            init => Socs = Socs.With(Battery.FirstKey, value);
        }
    }
}
