using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Hems.Model;

namespace Hems.Forecast.Files.Tables;

/// <summary>
/// The fullest sheet of an .xlsx or .xls file, as text with a line for each row and tabs between the cells.
/// </summary>
internal static class Workbook
{
    private const long MostUnpackedMegabytes = 256;

    public static bool Is(ReadOnlySpan<byte> bytes) => IsPacked(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static string ToText(string path, ArraySegment<byte> bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var stream = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count);
            if (IsPacked(bytes))
            {
                using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
                if (zip.Entries.Sum(entry => (double)entry.Length) > MostUnpackedMegabytes << 20)
                {
                    throw TooLarge(path);
                }
            }

            using var reader = IsPacked(bytes)
                ? ExcelReaderFactory.CreateOpenXmlReader(stream)
                : ExcelReaderFactory.CreateBinaryReader(stream);
            var fullest = "";
            do
            {
                fullest = Sheet(path, reader) is var text && text.Length > fullest.Length ? text : fullest;
            } while (reader.NextResult());
            return fullest;
        }
        catch (Exception error) when (error is ExcelReaderException or (SystemException and not OutOfMemoryException))
        {
            throw new InputException(
                path,
                "this is an archive, but no workbook that can be read. Unpack it, or save it as .xlsx or CSV."
            );
        }
    }

    private static bool IsPacked(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8);

    private static string Sheet(string path, IExcelDataReader reader)
    {
        var (text, columns) = (new StringBuilder(), Math.Min(reader.FieldCount, 500));
        while (reader.Read())
        {
            for (var column = 0; column < columns; column++)
            {
                // Text that a spreadsheet has left in one column still has its own separators and quotes.
                var cell = Cell(reader.GetValue(column));
                text.Append(column > 0 ? "\t" : "")
                    .Append(columns == 1 ? cell : cell.Replace('\t', ' ').Replace('"', '\''));
            }

            if (text.Append('\n').Length > DataFile.MostMegabytes << 20)
            {
                throw TooLarge(path);
            }
        }

        return text.ToString();
    }

    private static string Cell(object? value) =>
        value switch
        {
            DateTime time => time.AddMilliseconds(500)
                .ToString(
                    time.Year < 1901 ? "HH:mm:ss"
                        : time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd"
                        : "yyyy-MM-dd HH:mm:ss",
                    CultureInfo.InvariantCulture
                ),
            TimeSpan time => $"{(int)Math.Round(time.TotalMinutes) / 60}:{(int)Math.Round(time.TotalMinutes) % 60:00}",

            // A fourth decimal keeps 1.234 from looking like a thousand.
            double number when !double.IsInteger(number) => number.ToString(
                "0.0000#############",
                CultureInfo.InvariantCulture
            ),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.ReplaceLineEndings(" ") ?? "",
        };

    private static InputException TooLarge(string path) =>
        new(
            path,
            $"the workbook unpacks to over {MostUnpackedMegabytes} MB, or holds over {DataFile.MostMegabytes} MB of "
                + "cells. Keep only the columns that are needed."
        );
}
