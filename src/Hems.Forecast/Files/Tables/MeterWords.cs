using System.Text.RegularExpressions;

namespace Hems.Forecast.Files.Tables;

/// <summary>What a meter's register measures, as far as its name tells.</summary>
internal enum Flow
{
    Unknown,

    /// <summary>The home's use. In a grid operator's file it is the import.</summary>
    Use,
    Import,
    Export,

    /// <summary>The PV's output. In a grid operator's file it is the export.</summary>
    Production,
    Pv,

    /// <summary>Reactive energy, money, a status, and whatever else is no flow of the home as a whole.</summary>
    Other,
}

/// <summary>
/// The words in which Europe's meters name their registers, be it in a header or in a cell of each row.
/// </summary>
internal static partial class MeterWords
{
    public static Flow FlowOf(string name)
    {
        var words = Heading.WordsOf(name);
        if (OtherWord().IsMatch(words) || (PvWord().IsMatch(words) && UseWord().IsMatch(words)))
        {
            return Flow.Other;
        }

        var code = Obis().Match(name).Groups["flow"].Value;
        var sign = SignedActive().Match(name).Groups["sign"].Value;
        return words switch
        {
            _ when code == "2" || ExportWord().IsMatch(words) || sign == "-" => Flow.Export,
            _ when code == "1" || ImportWord().IsMatch(words) || sign == "+" => Flow.Import,
            _ when code != "" => Flow.Other,
            _ when PvWord().IsMatch(words) => Flow.Pv,
            _ when UseWord().IsMatch(words) => Flow.Use,
            _ when ProductionWord().IsMatch(words) => Flow.Production,
            _ => Flow.Unknown,
        };
    }

    /// <summary>What is delivered is the export beside an import, since portals use that word for both.</summary>
    public static List<Flow> FlowsOf(List<string> names)
    {
        var flows = names.ConvertAll(FlowOf);
        var delivered = (flows.Contains(Flow.Import), flows.Contains(Flow.Export)) switch
        {
            (true, false) => Flow.Export,
            (false, true) => Flow.Import,
            _ => Flow.Unknown,
        };
        bool IsDelivered(int i) => flows[i] == Flow.Unknown && DeliveryWord().IsMatch(Heading.WordsOf(names[i]));
        return [.. flows.Select((flow, i) => IsDelivered(i) ? delivered : flow)];
    }

    /// <summary>Whether these are tariffs or phases of one whole.</summary>
    public static bool AreParts(List<string> names) =>
        names.Count > 1 && Whole([.. Enumerable.Range(0, names.Count)], i => names[i])?.Count == names.Count;

    public static bool NamesFlow(string name) => FlowOf(name) is not (Flow.Unknown or Flow.Other);

    /// <summary>Whether a title speaks of the export, and of no other flow.</summary>
    public static bool NamesOnlyExport(string title) =>
        FlowOf(title) == Flow.Export && !NamesFlow(ExportWord().Replace(Heading.WordsOf(title), "_"));

    /// <summary>The names that are of the first of these flows which any of them has.</summary>
    public static List<int> Of(Quantity quantity, IReadOnlyList<Flow> flows, bool isFirst)
    {
        // Production is the export where nothing else is, and the PV's output beside one.
        bool Counts(Flow flow) =>
            flow != Flow.Production || isFirst || flows.Contains(Flow.Export) == (quantity == Quantity.Pv);
        var best = quantity.Flows.FirstOrDefault(flow => flows.Contains(flow) && Counts(flow), Flow.Other);
        return [.. Enumerable.Range(0, flows.Count).Where(i => flows[i] == best && best != Flow.Other)];
    }

    /// <summary>Of several registers of one flow: the total, or else the tariffs or phases that add up to it.</summary>
    /// <returns>Null where they are neither.</returns>
    public static List<int>? Whole(List<int> registers, Func<int, string> nameOf)
    {
        string Stem(int i) =>
            string.Concat(
                Part()
                    .Replace(Heading.WordsOf(nameOf(i)), "")
                    .Replace("_in_", "", StringComparison.Ordinal)
                    .Where(char.IsLetter)
            );
        var totals = registers.FindAll(i => !Part().IsMatch(Heading.WordsOf(nameOf(i))));
        return totals.Count == 1 ? totals
            : totals.Count == 0
            && registers.DistinctBy(Stem).Count() == 1
            && registers.DistinctBy(nameOf).Count() == registers.Count
                ? registers
            : null;
    }

    public static bool NamesCount(string name) => CountWord().IsMatch(Heading.WordsOf(name));

    public static bool NamesEnergy(string name) => Obis().IsMatch(name) || EnergyWord().IsMatch(Heading.WordsOf(name));

    public static bool NamesValue(string name) => NamesEnergy(name) || ValueWord().IsMatch(Heading.WordsOf(name));

    public static bool NamesUnit(string name) => UnitWord().IsMatch(Heading.WordsOf(name));

    /// <summary>
    /// IEC 62056-61: 1 is active import, 2 active export and 3 to 8 reactive; 8, 9 and 29 are energies.
    /// </summary>
    [GeneratedRegex(@"(?<![\d.])(?<flow>[1-8])[._](8|9|29)[._]\d(?!\d|\.\d)")]
    private static partial Regex Obis();

    /// <summary>A+ is active import, and A- active export.</summary>
    [GeneratedRegex(@"(?<![\p{L}\d])(A(?<sign>[+-])|(?<sign>[+-])A)(?![\p{L}\d])")]
    private static partial Regex SignedActive();

    [GeneratedRegex("lieferung|geliefert|abgabe(_|$)|dodávka")]
    private static partial Regex DeliveryWord();

    [GeneratedRegex(
        "reactiv|reaktiv|blind|kvar|indu[ck]ti|[ck]apa[cz]iti|kosten|pri[cj][es]|preis|precio|status|qualit|voltage|"
            + "spannung|"
            + "eigen(verbr|deck|bedarf)|direktverbr|autocons|ersatzwert|pump|batter|wallbox|"
            + "(^|_)(costs?|prix|eur|ct|p|pence|max|gas|water|wasser|m3|self|id|ean|mprn|prm)(_(?!0)|$)|[€£$%]"
    )]
    private static partial Regex OtherWord();

    [GeneratedRegex(
        "e(x|ks)port(?!ier)|einspeis|eingespeist|in[jy]ec|teruglever|return|feed_?in|to_grid|vertid|excedent|surplus|"
            + "(ü|ue)berschuss|inmat|myynti|immess|oddan|^as_k_?wh|sold|r(ü|ue)cklief|netzlieferung|"
            + "(^|_)(såld|solgt|salg)(_|$)"
    )]
    private static partial Regex ExportWord();

    [GeneratedRegex(
        "import|(?<!rest(netz)?)bezug|afname|levering|offtake|soutir|pr[ée]l[eè]v|from_grid|purchased|pobran|uttag|"
            + "entnahme|pobór|odběr|(^|_)(köpt?|kj?øbt?|kjøpt?|osto)(_|$)|"
            + "^ae_k_?wh|grid_consum|^(grid|net)(_power)?(_k_?w|_w)?$"
    )]
    private static partial Regex ImportWord();

    [GeneratedRegex("consum|consomm|verbrauch|verbruik|f[oö]rbru[kg]|kulutus|usage|zużycie|bezug|(^|_)load(_|$)")]
    private static partial Regex UseWord();

    [GeneratedRegex("(^|_)pv(_|$)|solar|photovolt")]
    private static partial Regex PvWord();

    [GeneratedRegex("produ[ckz]|erzeug|genera[tc]i|tuotanto|opwek|yield|ertrag")]
    private static partial Regex ProductionWord();

    [GeneratedRegex(
        "(?<=^|_)(t_?[1-6]|l[1-3]|(?<=(wh|w|phase)_)[abc]|[hn]t|h[pc]|f[1-3]|(?<=(port|verbrauch|bezug|levering|"
            + "consumption)_)[1-4]|[12]_[89]_[1-9]|tarif+_?[1-6]|"
            + "(hoch|nieder|einheits|normaal|dal|laag)(tarie?f)?|dag|nacht|tag|day|night|off_?peak|peak|high|low|"
            + "normal|pleines|creuses|jour|nuit)(?=_|$)"
    )]
    private static partial Regex Part();

    [GeneratedRegex(
        "z(ä|ae)hlerstand|meterstand|m[æäå]l?[te].*st(and|ällning)|counter|[ck]umul|meter_(reading|count)|^index"
    )]
    private static partial Regex CountWord();

    [GeneratedRegex("energ|menge|m(æ|ä)ngde?|volum|määrä|quantity|vorschub")]
    private static partial Regex EnergyWord();

    [GeneratedRegex(
        "(^|_)(value|(mess)?wert|valeur|valore?|waarde|v(ä|æ|e)rd[ei]|power|leistung|puissance|last(g|p).*)(_|$)"
    )]
    private static partial Regex ValueWord();

    [GeneratedRegex("einheit$|^(units?|uom|unité|unite|unidad|unità|eenheid|yksikkö.*|jednostka)(_of_.*)?$|enhe[dt]$")]
    private static partial Regex UnitWord();
}
