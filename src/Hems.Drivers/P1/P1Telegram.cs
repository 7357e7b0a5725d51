using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Hems.Drivers.P1;

/// <summary>What a DSMR meter sends, from its <c>/</c> to the end of the line with its <c>!</c>.</summary>
internal static partial class P1Telegram
{
    public const int MostBytes = 16_384;

    /// <summary>Meters that name their version also send a checksum. Those of DSMR 2.2 and 3 do neither.</summary>
    private static readonly string[] VersionCodes = ["1-3:0.2.8", "0-0:96.1.4"];

    /// <returns>Each line's last value, without its unit, by OBIS code. Null if the telegram is garbled.</returns>
    public static Dictionary<string, string>? Parse(ReadOnlySpan<byte> telegram)
    {
        var end = telegram.LastIndexOf((byte)'!') + 1;
        var values = new Dictionary<string, string>();
        foreach (Match line in Line().Matches(Encoding.Latin1.GetString(telegram[..end])))
        {
            values[line.Groups["code"].Value] = line.Groups["value"].Value;
        }

        var sum = Encoding.Latin1.GetString(telegram[end..]).Trim();
        var isWhole =
            sum == ""
                ? !VersionCodes.Any(values.ContainsKey)
                : int.TryParse(sum, NumberStyles.HexNumber, null, out var crc) && crc == Crc(telegram[..end]);
        return isWhole && values.Count > 0 ? values : null;
    }

    [GeneratedRegex(
        @"^(?<code>\d+-\d+:\d+\.\d+\.\d+)(\([^()\n]*\))*\((?<value>[^()*\n]*)(\*[^()\n]*)?\)\r?$",
        RegexOptions.Multiline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Line();

    private static int Crc(ReadOnlySpan<byte> bytes) => Modbus.Frames.Crc(bytes, start: 0);
}
