namespace Hems.Testing;

public sealed class TempFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("hems-test-");

    public string Path(string name) => System.IO.Path.Combine(folder.FullName, name);

    public string Write(string name, string text, System.Text.Encoding? encoding = null)
    {
        File.WriteAllText(Path(name), text, encoding ?? new System.Text.UTF8Encoding(false));
        return Path(name);
    }

    public void Dispose() => folder.Delete(recursive: true);
}
