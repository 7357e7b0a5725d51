using Microsoft.Data.Sqlite;

namespace Hems.Storage;

/// <summary>
/// A restore takes wishes and history back in time. It must not take back what operators have been promised, the proof
/// of reductions, or what is known of the devices as they are now.
/// </summary>
internal static class RestoredStore
{
    private const int SqlError = 1;

    /// <summary>Doing this twice does no harm, so a power cut may interrupt it.</summary>
    public static void CarryOver(this Database restored, string replacedPath)
    {
        if (!IfReadable(() => restored.Run("ATTACH $0 AS replaced", replacedPath)))
        {
            return;
        }

        IfReadable(() => restored.Atomically(CarryValues));
        IfReadable(() => CarryReductions(restored));
    }

    /// <summary>A damaged or empty store is the usual reason for a restore. It gives what it can.</summary>
    private static bool IfReadable(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (SqliteException error) when (Database.IsDamage(error) || error.SqliteErrorCode == SqlError)
        {
            return false;
        }
    }

    /// <summary>A store that has started afresh after a loss knows less of the devices than the backup does.</summary>
    private static void CarryValues(Database restored) =>
        restored.Run(
            """
            DELETE FROM main.kept
                WHERE name GLOB 'device/*' AND NOT EXISTS (SELECT 1 FROM replaced.kept WHERE name = $0);
            INSERT OR REPLACE INTO main.kept SELECT name, json FROM replaced.kept
                WHERE name IN ('signals', 'openadr', 'compressor', 'disinfection')
                    OR name GLOB 'device/*' OR name GLOB 'sensor/*' OR name GLOB 'retained/*';
            """,
            Database.LossName
        );

    /// <summary>The replaced store may be of an earlier version, with fewer columns.</summary>
    private static void CarryReductions(Database restored)
    {
        var shared = restored.Run(
            """
            SELECT name FROM pragma_table_info('reductions', 'main')
                INTERSECT SELECT name FROM pragma_table_info('reductions', 'replaced')
            """
        );
        if (shared.Count == 0)
        {
            return;
        }

        var columns = string.Join(", ", shared.Select(row => $"\"{row[0]}\""));
        restored.Run(
            $"""
            INSERT INTO main.reductions ({columns}) SELECT {columns} FROM replaced.reductions AS minute
                WHERE NOT EXISTS (SELECT 1 FROM main.reductions WHERE start = minute.start AND id = minute.id)
            """
        );
    }
}
