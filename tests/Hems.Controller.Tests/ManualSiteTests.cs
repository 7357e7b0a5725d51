using System.Text.RegularExpressions;
using Hems.Configuration;

namespace Hems.Controller.Tests;

public sealed class ManualSiteTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("chargers")]
    [InlineData("cooling")]
    [InlineData("devices")]
    [InlineData("flats")]
    [InlineData("island")]
    [InlineData("outputs")]
    [InlineData("stores")]
    public void The_service_could_run_the_site_with_which_a_page_starts(string page)
    {
        var text = File.ReadAllText(Repository.File($"docs/{page}.md"));
        folder.Write("shelly.secret", "password");
        folder.Write("site.yaml", Regex.Match(text, "(?s)```yaml\n(.*?)```").Groups[1].Value);

        Assert.Null(SiteReview.Obstacle(SiteFile.Load(folder.Path("site.yaml"))));
    }
}
