namespace Hems.Testing;

/// <summary>Paths in the checkout, and in the folder of public data that may lie beside it.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>Set <c>HEMS_DATA</c> to keep the public data somewhere else.</summary>
    public static string DataFolder { get; } =
        Environment.GetEnvironmentVariable("HEMS_DATA") ?? Path.GetFullPath(Path.Combine(Root, "../shared/data"));

    public static string File(string path) => Path.Combine(Root, path);

    public static string Data(string path) => Path.Combine(DataFolder, path);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "Hems.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run outside the checkout.");
        }

        return folder.FullName;
    }
}
