using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Hems.Testing;

namespace Hems.Benchmarks;

internal sealed record YearFigures(double Bill, double ColdKh, int Starts);

/// <summary>
/// The heating curve's results, a file for each case. A change to the site file or to the detailed plant's source
/// gives the file a new name, and a change to the controller does not.
/// </summary>
internal sealed class BaselineCache(string folder)
{
    private readonly DirectoryInfo directory = Directory.CreateDirectory(folder);

    private readonly string plantSource = string.Concat(
        Directory
            .EnumerateFiles(Repository.File("src/Hems.Simulation/Plants"), "*.cs", SearchOption.AllDirectories)
            .Where(path => !Path.GetFileName(path).StartsWith("ModelPlant", StringComparison.Ordinal))
            .Append(Repository.File("src/Hems.Simulation/CurveTuning.cs"))
            .Append(Repository.File("benchmarks/Hems.Benchmarks/UnitCase.cs"))
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllText)
    );

    public YearFigures GetOrRun(UnitCase unitCase, Func<YearFigures> run)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(plantSource + File.ReadAllText(unitCase.SitePath)));
        var path = Path.Combine(directory.FullName, $"{unitCase.Name}_{Convert.ToHexStringLower(hash)[..8]}.json");
        if (File.Exists(path))
        {
            return JsonSerializer.Deserialize<YearFigures>(File.ReadAllText(path))!;
        }

        // A run that is stopped must not leave half a file.
        var figures = run();
        var draft = $"{path}.{Environment.ProcessId}";
        File.WriteAllText(draft, JsonSerializer.Serialize(figures));
        File.Move(draft, path, overwrite: true);
        return figures;
    }
}
