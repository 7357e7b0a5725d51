using System.Text;
using Hems.Model;

namespace Hems.Files;

/// <summary>Reads text however it was saved: UTF-8, UTF-16 or Windows-1252, with any line ends.</summary>
public static class TextFile
{
    public static string Read(string path, int limitMegabytes) => Decode(path, Bytes(path, limitMegabytes));

    /// <param name="where">Names the source in a message.</param>
    public static string Decode(string where, ReadOnlySpan<byte> bytes) =>
        Decode(bytes) is var text && text.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException(where, "this is not a text file. Save it as plain text or CSV.")
            : text;

    public static ArraySegment<byte> Bytes(string path, int limitMegabytes)
    {
        try
        {
            using var file = File.OpenRead(path);
            var limit = limitMegabytes * 1024L * 1024;
            using var content = new MemoryStream(file.CanSeek && file.Length <= limit ? (int)file.Length : 0);
            var chunk = new byte[81920];
            for (int count; (count = file.Read(chunk)) > 0;)
            {
                content.Write(chunk, 0, count);
                if (content.Length > limit || (file.CanSeek && file.Length > limit))
                {
                    throw new InputException(
                        path,
                        $"the file is larger than {limitMegabytes} MB. Is it the right one?"
                    );
                }
            }

            return new ArraySegment<byte>(content.GetBuffer(), 0, (int)content.Length);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(path, "there is no such file. Check the path and its spelling.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                path,
                Directory.Exists(path)
                    ? "this is a folder. Name a file."
                    : "the file cannot be read. Check its permissions, and that no other program locks it."
            );
        }
    }

    private static string Decode(ReadOnlySpan<byte> bytes)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        return encoding
            .GetString(bytes)
            .TrimStart('\uFEFF')
            .TrimEnd('\u001A')
            .Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
    }
}
