using System.IO.Compression;
using Hems.Files;
using Hems.Model;
using Microsoft.Data.Sqlite;

namespace Hems.Storage;

/// <summary>
/// A site in one zip file: <c>site/</c> with the site file first and what it names, and <c>state/</c> with the database
/// and the EEBUS node's key and failsafe values.
/// </summary>
/// <remarks>The notes on the devices are not in it, and no restore touches them: they hold only for the moment.</remarks>
internal static class Backup
{
    private const string SitePart = "site/";
    private const string StateFolder = "state/";
    private const string StatePart = StateFolder + Database.FileName;
    private const long MostBytes = 4L << 30;
    private const int MostFiles = 1000;

    /// <returns>Warnings about files that are not in it.</returns>
    public static List<string> Write(string path, string sitePath, string? stateFolder)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(sitePath))!;
        var profiles = Path.Combine(folder, "profiles");
        var files = Named(YamlText.Load(sitePath))
            .Select(name => Path.GetFullPath(name, folder))
            .Prepend(Path.GetFullPath(sitePath))
            .Concat(Directory.Exists(profiles) ? Directory.GetFiles(profiles, "*.yaml") : [])
            .Distinct()
            .ToLookup(file => File.Exists(file) && IsInside(Path.GetRelativePath(folder, file)));
        var scratch = Directory.CreateTempSubdirectory("hems-");
        try
        {
            var copy = Path.Combine(scratch.FullName, Database.FileName);
            using (var database = stateFolder is null ? null : Database.ForReading(stateFolder))
            {
                database?.Run("VACUUM INTO $0", copy);
            }

            PrivateFile.Write(path, stream =>
            {
                using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
                files[true]
                    .ToList()
                    .ForEach(file => zip.CreateEntryFromFile(file, SitePart + Path.GetRelativePath(folder, file)));
                _ = stateFolder is null ? null : zip.CreateEntryFromFile(copy, StatePart);
                foreach (var (part, file) in EebusParts(stateFolder).Where(each => File.Exists(each.File)))
                {
                    zip.CreateEntryFromFile(file, part);
                }
            });
        }
        catch (SqliteException error)
        {
            throw new IOException(
                $"the store in {stateFolder} cannot be copied ({error.Message}). Check its permissions.",
                error
            );
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        return
        [
            .. files[false]
                .Select(file => $"{file} is missing or outside the site file's folder, and is not in the backup."),
        ];
    }

    /// <summary>Checks everything before it writes anything. What it replaces is kept beside it.</summary>
    /// <returns>Whether a store waits for the service to take it over.</returns>
    public static bool Restore(string path, string sitePath, string? stateFolder, bool replaces)
    {
        var scratch = Directory.CreateTempSubdirectory("hems-");
        try
        {
            var names = Unpack(path, scratch.FullName);
            var folder = Path.GetDirectoryName(Path.GetFullPath(sitePath))!;
            var ofEebus = EebusParts(stateFolder)
                .Where(each => names.Contains(each.Part))
                .Select(each => (From: Path.Combine(scratch.FullName, each.Part), To: each.File))
                .ToList();
            var moves = names
                .Where(name => name.StartsWith(SitePart, StringComparison.Ordinal))
                .Select(
                    (name, i) =>
                        (
                            From: Path.Combine(scratch.FullName, name),
                            To: i == 0 ? sitePath : Path.Combine(folder, name[SitePart.Length..])
                        )
                )
                .Concat(ofEebus)
                .Where(move =>
                    !File.Exists(move.To) || !File.ReadAllBytes(move.To).SequenceEqual(File.ReadAllBytes(move.From))
                )
                .ToList();
            var store =
                names.Contains(StatePart) && stateFolder is not null
                    ? Path.Combine(stateFolder, Database.FileName)
                    : null;
            if (!replaces && moves.Select(move => move.To).Append(store).FirstOrDefault(File.Exists) is { } taken)
            {
                throw new InputException(
                    taken,
                    "this file exists. Add --force to replace it; the old one is kept beside it."
                );
            }

            foreach (var (from, to) in moves)
            {
                if (File.Exists(to))
                {
                    File.Move(to, $"{to}.before-restore-{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}");
                }

                Copy(from, to);
            }

            ofEebus.ForEach(move => FolderOwner.Give(move.To));
            return store is not null && !Stage(Path.Combine(scratch.FullName, StatePart), stateFolder!);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static IEnumerable<(string Part, string File)> EebusParts(string? stateFolder) =>
        stateFolder is null
            ? []
            : EebusFiles.InBackups.Select(name => (StateFolder + name, Path.Combine(stateFolder, name)));

    private static IEnumerable<string> Named(YamlNode node) =>
        (node.Keys ?? [])
            .SelectMany(key =>
                (key.Key == "path" || key.Key.EndsWith("_file", StringComparison.Ordinal)) && key.Value.Text is { } name
                    ? [name]
                    : Named(key.Value)
            )
            .Concat((node.Items ?? []).SelectMany(Named));

    private static bool IsInside(string relative) =>
        !Path.IsPathRooted(relative) && !relative.Split('/', '\\').Any(part => part is ".." or "");

    private static void Copy(string from, string to) => PrivateFile.Write(to, stream =>
        {
            using var source = File.OpenRead(from);
            source.CopyTo(stream);
        });

    private static List<string> Unpack(string path, string folder)
    {
        try
        {
            using var zip = ZipFile.OpenRead(path);
            var names = zip.Entries.Select(entry => entry.FullName).Where(name => !name.EndsWith('/')).ToList();
            if (
                names.Count is 0 or > MostFiles
                || zip.Entries.Sum(entry => (double)entry.Length) > MostBytes
                || !names.TrueForAll(name =>
                    name == StatePart
                    || EebusFiles.InBackups.Any(file => name == StateFolder + file)
                    || (name.StartsWith(SitePart, StringComparison.Ordinal) && IsInside(name))
                )
            )
            {
                throw new InvalidDataException();
            }

            zip.ExtractToDirectory(folder);
            using var database = names.Contains(StatePart) ? Database.ForReading(Path.Combine(folder, "state")) : null;
            return database is null || database.Run("PRAGMA integrity_check") is [["ok"]]
                ? names
                : throw new InvalidDataException();
        }
        catch (InputException error)
        {
            throw new InputException(path, error.Problem);
        }
        catch (Exception error)
            when (error
                    is InvalidDataException
                        or SqliteException
                        or IOException
                        or UnauthorizedAccessException
                        or ArgumentException
            )
        {
            throw new InputException(
                path,
                error is FileNotFoundException or DirectoryNotFoundException
                    ? "there is no such file. Check the path and its spelling."
                    : "this is damaged, unreadable, over 4 GB or no file of hems backup. Nothing was changed; try another."
            );
        }
    }

    /// <returns>Whether the store is in place. A running service takes it over at its next start or reload.</returns>
    private static bool Stage(string from, string folder)
    {
        var staged = Path.Combine(folder, Database.RestoredName);
        DatabaseOriginals.DropFrom(from);
        Copy(from, staged);
        FolderOwner.Give(staged);
        try
        {
            new Database(folder, NodaTime.SystemClock.Instance.GetCurrentInstant()).Dispose();
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
