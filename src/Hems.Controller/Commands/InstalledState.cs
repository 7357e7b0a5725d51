using Hems.Storage;

namespace Hems.Controller.Commands;

/// <summary>The state directory of the packaged service.</summary>
internal static class InstalledState
{
    public const string Folder = "/var/lib/hems";

    /// <summary>Null unless the service has run there.</summary>
    public static string? IfUsed => File.Exists(Path.Combine(Folder, Database.FileName)) ? Folder : null;
}
