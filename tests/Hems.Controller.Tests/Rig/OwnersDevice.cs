using System.Globalization;

namespace Hems.Controller.Tests.Rig;

/// <summary>
/// A device as its owner has set it, written from the makers' maps. In a map, <c>h5=0</c> is a holding register,
/// <c>i</c> an input and <c>c</c> a coil. Of values such as <c>0|1</c>, one is drawn. No value lapses by itself.
/// </summary>
/// <param name="Panel">The register that holds the battery, and that its owner can change.</param>
internal sealed record OwnersDevice(string Profile, int Unit, string Map, int? Panel = null)
{
    private const int InverterUnit = 1;
    private const int PumpUnit = 2;

    /// <summary>
    /// The models 124 at 40002, 123 at 40028, 121 at 40054, 103 at 40086, 160 at 40138 and 203 at 40228.
    /// </summary>
    private const string SunSpec =
        "h40000=21365 h40001=28243 h40002=124 h40003=24 h40004=500 h40007=0 h40010=5000 h40014=10000|8000 "
        + "h40015=10000|9000 h40017=0|3600 h40019=0|1 h40020=1 h40024=-2 h40027=-2 "
        + "h40028=123 h40029=24 h40033=10000|7000 h40035=0 h40037=0|1 h40051=-2 "
        + "h40054=121 h40055=30 h40056=500 h40076=1 h40086=103 h40087=50 h40100=3000 h40101=0 "
        + "h40138=160 h40139=88 h40142=0 h40159=1500 h40179=1500 h40199=0 h40219=0 "
        + "h40228=203 h40229=105 h40246=-2000 h40250=0 h40335=65535 h40336=0";

    private static readonly (int Model, int Start)[] Models = [(123, 40028), (124, 40002)];

    public static OwnersDevice[] Inverters { get; } =
    [
        new("sunspec", InverterUnit, SunSpec),
        new("fronius-gen24", InverterUnit, SunSpec),
        new(
            "sungrow-sh",
            InverterUnit,
            "i13022=500 i5213=0 i5214=0 i5016=0 i5017=0 i13009=0 i13010=0 "
                + "h13049=0|4 h13050=204 h13051=0|700 h33047=1060|500",
            Panel: 33047
        ),
        new(
            "huawei-sun2000",
            InverterUnit,
            "h37760=500 h37765=0 h37766=0 h32064=0 h32065=0 h37113=0 h37114=0 h47100=0 h47077=0 h47078=5000|2500 "
                + "h47087=0|1 h47083=30 h47246=0|1 h47247=0 h47248=900 h47249=0 h47250=800 "
                + "h37046=0 h37047=5000|2500 h37048=0 h37049=5000|2500",
            Panel: 47078
        ),
        new(
            "victron-gx",
            InverterUnit,
            "h842=0 h843=50 h820=400 h821=0 h822=0 h808=0 h809=0 h810=0 h811=0 h812=0 h813=0 h850=0 "
                + "h2702=100 h2704=-1|300 h2716=0 h2717=0",
            Panel: 2704
        ),
        // 17786 and 17820 are the high words of floats near 4000 and 5000.
        new(
            "kostal-plenticore",
            InverterUnit,
            "h5=0 h514=50 h582=0 h252=0 h253=0 h1066=0 h1067=0 h1034=0 h1035=0 "
                + "h1038=0 h1039=17786|17820 h1040=0 h1041=17786|17820"
        ),
    ];

    public static OwnersDevice[] HeatPumps { get; } =
    [
        new(
            "luxtronik",
            PumpUnit,
            "i10000=0 i10100=250 i10105=260 i10108=-30 i10120=500 i10300=0 i10301=0 "
                + "h10000=0 h10001=350 h10005=0 h10006=400 h10040=0 h10041=300 h10050=0 h10051=0 "
                + "i10123=650 i10203=20 i10204=20"
        ),
        new("nibe-s", PumpUnit, "i1=-30 i5=260 i7=250 i9=500 i406=0 i1100=0 i2305=0 i2306=0 h3032=0|1 h6008=1 "
 + "h30=0|-1 h59=440 h63=480 h182=0 h720=20 h975=0"),
        new("stiebel-isg", PumpUnit, "i506=-30 i514=260 i515=250 i521=500 i2500=0 i3679=0 h4000=0|1 h4001=0 h4002=0 "
 + "h1501=210 h1507=36864 h1509=480 h1513=150 h1515=250"),
        new("daikin-homehub", PumpUnit, "i30=0 i40=2600 i41=2500 i42=5000 i43=-300 i50=0 h55=0 "
 + "h0=35 h1=20 h2=1 h9=48 h52=1 h53=0|-1"),
        // 49216, 16968 and 16808 are the high words of the floats -3, 50 and 21.
        new("idm-navigator", PumpUnit, "h1000=0 h1001=49216 h1014=0 h1015=16968 h1100=0 h74=0 h75=0 "
 + "h1032=48 h1401=0 h1402=16808 h1696=0 h1697=0 h1698=0 h1699=0 h1711=0"),
        new("lambda", PumpUnit, "h2=-30 h1004=2600 h1005=2500 h1010=0 h1011=0 h1012=0 h2002=500 h102=0 "
 + "h2050=480 h5005=-3000 h5006=2 h5050=0|-10"),
    ];

    public static OwnersDevice Relays { get; } = new("waveshare-relay", 3, "c0=0 c1=0 c2=0|1");

    /// <summary>The mixing valve and the pump behind a buffer, for a site's outputs.</summary>
    public static OwnersDevice Mixer { get; } = new("outputs", 4, "h10=380|420 c0=0");

    public IEnumerable<KeyValuePair<string, int>> Draw(Random random) =>
        Map.Split(' ').SelectMany(entry =>
        {
            var parts = entry[1..].Split('=');
            var choices = parts[1].Split('|');
            var word = int.Parse(choices[random.Next(choices.Length)], CultureInfo.InvariantCulture) & 0xFFFF;
            var table = entry[0] switch
            {
                'i' => "input",
                'c' => "coil",
                _ => "holding",
            };

            // A Fronius shows its meter as unit 200.
            int[] units = Profile == "fronius-gen24" ? [Unit, 200] : [Unit];
            return units.Select(unit => KeyValuePair.Create($"{unit} {table} {parts[0]}", word));
        });

    /// <summary>
    /// Whether a line names a register, or the one before it, with which a number of two words begins.
    /// </summary>
    public bool IsNamedIn(string line, string table, int address)
    {
        var (model, start) = Map == SunSpec ? Models.First(each => each.Start <= address) : default;
        var hasWideSettings = Profile is "huawei-sun2000" or "victron-gx" or "kostal-plenticore" or "idm-navigator";
        var kind = table == "coil" ? "coil" : "register";
        bool Names(int first) =>
            line.Contains(
                model > 0 ? $"(register {first - start} of model {model})" : $"({kind} {first})",
                StringComparison.Ordinal
            );

        return Names(address) || (hasWideSettings && Names(address - 1));
    }
}
