using System.Xml;
using Hems.Files;
using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Files.Replies;

/// <summary>Day-ahead prices in ENTSO-E's XML, read as a stream.</summary>
internal sealed class EntsoeDocument(string path)
{
    /// <summary>Midnight before 1 October 2025. Until then, quarter hours beside hours came from another auction.</summary>
    private const long QuarterHoursFrom = 1_759_269_600;

    private readonly Dictionary<string, string> fields = [];
    private readonly Dictionary<int, double> points = [];
    private readonly List<Auction> auctions = [];
    private long slotCount;
    private string? currency;

    public static RawTable Read(string path, string text) => Parse(path, text).Table();

    /// <summary>From when the document's last days have only the prices of another auction than the main one.</summary>
    public static Instant? ProvisionalFrom(string text) =>
        Parse("", text)
            .Best()
            .OrderByDescending(each => each.Start)
            .TakeWhile(each => each.Sequence > 1)
            .LastOrDefault()
            is { } first
            ? Instant.FromUnixTimeSeconds(first.Start)
            : null;

    private static EntsoeDocument Parse(string path, string text)
    {
        var document = new EntsoeDocument(path);
        try
        {
            using var reader = XmlReader.Create(
                new StringReader(text),
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null }
            );
            document.Walk(reader);
        }
        catch (Exception error)
            when (error is XmlException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw new InputException(
                $"{path}:{Math.Max(1, (error as XmlException)?.LineNumber ?? 1)}",
                "this is a web page, or XML that is broken, has a DOCTYPE or is no price document of ENTSO-E. Save or fetch it again."
            );
        }

        return document;
    }

    private void Walk(XmlReader reader)
    {
        reader.MoveToContent();
        var (root, name) = (reader.LocalName, "");
        if (root is not ("Publication_MarketDocument" or "Acknowledgement_MarketDocument"))
        {
            throw new FormatException();
        }

        while (reader.Read())
        {
            switch (reader.NodeType, reader.LocalName)
            {
                case var _ when reader.Depth > Reply.MostDepth:
                    throw new InputException(
                        path,
                        $"this XML is nested over {Reply.MostDepth} deep. Is it the right file?"
                    );
                case (XmlNodeType.Element, "TimeSeries"):
                    fields.Clear();
                    break;
                case (XmlNodeType.Element, _):
                    name = reader.LocalName;
                    break;
                case (XmlNodeType.Text or XmlNodeType.CDATA, _):
                    fields[name] = reader.Value.Trim();
                    break;
                case (XmlNodeType.EndElement, "Point"):
                    points[XmlConvert.ToInt32(fields["position"])] = fields.Remove("price.amount", out var amount)
                        ? Typed.Number(amount) ?? double.NaN
                        : throw new FormatException();
                    break;
                case (XmlNodeType.EndElement, "Period"):
                    EndPeriod();
                    points.Clear();
                    break;
            }
        }

        if (root == "Acknowledgement_MarketDocument")
        {
            throw Reply.Error(path, fields.GetValueOrDefault("text"));
        }
    }

    /// <summary>Under curve type A03, a point that equals the one before it is left out.</summary>
    private void EndPeriod()
    {
        if (fields.GetValueOrDefault("contract_MarketAgreement.type", "A01") != "A01")
        {
            return;
        }

        long Time(string name) => (Stamps.Parse(fields[name]) ?? throw new FormatException()).ToUnixTimeSeconds();
        var (start, end, step) = (
            Time("start"),
            Time("end"),
            (long)XmlConvert.ToTimeSpan(fields["resolution"]).TotalSeconds
        );
        if (step < 60 || end < start || (slotCount += (end - start) / step) > RowGrid.MostSteps)
        {
            throw new FormatException();
        }

        currency = fields.GetValueOrDefault("currency_Unit.name");
        var sequence = fields.GetValueOrDefault("classificationSequence_AttributeInstanceComponent.position", "1");
        var slots = new List<PriceSlot>();
        auctions.Add(new Auction(XmlConvert.ToInt32(sequence), start, end, slots));
        var (repeats, price) = (fields.GetValueOrDefault("curveType") != "A01", double.NaN);
        for (var i = 0; i < (end - start) / step; i++)
        {
            price = points.GetValueOrDefault(i + 1, repeats ? price : double.NaN);
            slots.Add(new PriceSlot(start + (i * step), start + ((i + 1) * step), price));
        }
    }

    /// <summary>The main auction is the first. At times a day has only a later one, whose prices are near.</summary>
    private List<Auction> Best()
    {
        var bySequence = auctions.ToLookup(each => each.Sequence);
        var (best, taken) = (new List<Auction>(), new HashSet<long>());
        foreach (var same in bySequence.OrderBy(group => group.Key))
        {
            var free = same.Where(each => !each.Slots.Exists(slot => taken.Contains(slot.Start))).ToList();
            best.AddRange(free);
            taken.UnionWith(free.SelectMany(each => each.Slots).Select(slot => slot.Start));
        }

        return best;
    }

    private RawTable Table()
    {
        var best = Best();
        var slots = best.SelectMany(each => each.Slots);
        var table = PriceReplies.Table(
            path,
            "ENTSO-E XML",
            "price.amount",
            [.. slots.OrderBy(slot => (slot.End - slot.Start) * (slot.Start < QuarterHoursFrom ? -1 : 1))]
        );
        if (currency is not (null or "EUR"))
        {
            table.Warn($"its prices are in {Typed.Quote(currency)}, and are used as they stand.");
        }

        if (best.Where(each => each.Sequence > 1).MinBy(each => each.Start) is { } other)
        {
            table.Warn(
                $"it lacks the main auction at {Instant.FromUnixTimeSeconds(other.Start)}, and another one stands in wherever it does."
            );
        }

        return table.In(currency ?? "EUR");
    }

    private sealed record Auction(int Sequence, long Start, long End, List<PriceSlot> Slots);
}
