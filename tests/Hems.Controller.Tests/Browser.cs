using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Hems.Controller.Tests;

/// <summary>
/// Chromium, which can reach only loopback. With <c>HEMS_SCREENSHOTS</c>, pictures go to that folder.
/// </summary>
internal sealed class Browser(IBrowser chromium, IPage page, int width) : IAsyncDisposable
{
    public IPage Page => page;

    public ConcurrentQueue<string> Complaints { get; } = [];

    public static async Task<Browser> OpenAsync(string url, int width, int height)
    {
        var chromium = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Requirement.Program("chromium"),
                Args =
                [
                    "--no-sandbox",
                    "--lang=en-GB",
                    "--no-proxy-server",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                ],
                DefaultViewport = new()
                {
                    Width = width,
                    Height = height,
                    IsMobile = width < 500,
                },
                Timeout = 90_000,
            }
        );
        var browser = new Browser(chromium, await chromium.NewPageAsync(), width);
        browser.Page.DefaultTimeout = 90_000;
        browser.Page.PageError += (_, error) => browser.Complaints.Enqueue(error.Message);
        browser.Page.Console += (_, line) => browser.Complaints.Enqueue(line.Message.Text);
        await browser.Page.GoToAsync(url);
        return browser;
    }

    public async Task ShowsAsync(string selector, string text)
    {
        try
        {
            await page.WaitForFunctionAsync(
                "(selector, text) => document.querySelector(selector)?.textContent.includes(text)",
                selector,
                text
            );
        }
        catch (WaitTaskTimeoutException)
        {
            var shown = await page.EvaluateExpressionAsync<string>("document.body.innerText");
            Assert.Fail(
                $"{selector} does not show {text}. The browser said: {string.Join("; ", Complaints.Distinct())}\n"
                    + shown
            );
        }
    }

    public async Task PressAsync(string selector)
    {
        await page.FocusAsync(selector);
        await page.Keyboard.PressAsync("Enter");
    }

    public Task SubmitAsync(string selector, string fill) =>
        page.EvaluateFunctionAsync(
            $"selector => {{ const form = document.querySelector(selector); {fill}; form.requestSubmit(); }}",
            selector
        );

    /// <summary>Opens a view, and waits for a text in it.</summary>
    public async Task VisitAsync(string view, string text, string picture)
    {
        await PressAsync($"nav a[href='#{view}']");
        await ShowsAsync($"#{view}-view:not([hidden])", text);
        await LookAsync($"{picture}-{view}");
    }

    /// <summary>Nothing may stick out sideways.</summary>
    public async Task LookAsync(string name)
    {
        if (Environment.GetEnvironmentVariable("HEMS_SCREENSHOTS") is { } folder)
        {
            await page.ScreenshotAsync(Path.Combine(folder, $"{name}-{width}.png"), new() { FullPage = true });
        }

        Assert.Equal(width, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
    }

    public ValueTask DisposeAsync() => chromium.DisposeAsync();
}
