using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Hems.Controller.Tests;

/// <summary>
/// Chromium, which can reach only loopback. With <c>HEMS_SCREENSHOTS</c>, pictures go to that folder.
/// </summary>
internal sealed class Browser(IPage page, int width, Func<Task> close) : IAsyncDisposable
{
    private const int PhoneHeight = 780;

    public IPage Page => page;

    public ConcurrentQueue<string> Complaints { get; } = [];

    public static Task<IBrowser> LaunchAsync() =>
        Puppeteer.LaunchAsync(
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
                Timeout = 90_000,
            }
        );

    public static async Task<Browser> OpenAsync(string url, int width, int height)
    {
        var chromium = await LaunchAsync();
        var browser = new Browser(await chromium.NewPageAsync(), width, () => chromium.DisposeAsync().AsTask());
        return await browser.GoToAsync(url, height);
    }

    /// <summary>In a Chromium that is running, with a storage of its own.</summary>
    /// <param name="prepare">A script that runs before the page's.</param>
    public static async Task<Browser> OpenInAsync(IBrowser chromium, string url, int width, string prepare)
    {
        var context = await chromium.CreateBrowserContextAsync();
        var browser = new Browser(await context.NewPageAsync(), width, context.CloseAsync);
        await browser.Page.EvaluateExpressionOnNewDocumentAsync(prepare);
        return await browser.GoToAsync(url, PhoneHeight);
    }

    public async Task ShowsAsync(string selector, string text)
    {
        try
        {
            await page.WaitForFunctionAsync(
                "(selector, text) => document.querySelector(selector)?.textContent.includes(text)",
                new WaitForFunctionOptions { PollingInterval = 50 },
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

    /// <summary>As if it had been typed.</summary>
    public Task FillAsync(string selector, string value) =>
        page.EvaluateFunctionAsync(
            """
            (selector, value) => {
              const input = Object.assign(document.querySelector(selector), { value });
              ['input', 'change'].forEach(type => input.dispatchEvent(new Event(type, { bubbles: true })));
            }
            """,
            selector,
            value
        );

    /// <summary>Only what can be seen.</summary>
    public Task<string> TextAsync(string selector) =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).innerText", selector);

    public Task HasFocusAsync(string selector) => ShowsAsync($"{selector}:focus", "");

    /// <summary>Opens a view, and waits for a text in it.</summary>
    public async Task VisitAsync(string view, string text, string? picture = null)
    {
        await page.WaitForSelectorAsync("nav:not([hidden])");
        await PressAsync($"nav a[href='#{view}']");
        await ShowsAsync($"#{view}-view:not([hidden])", text);
        if (picture is not null)
        {
            await LookAsync($"{picture}-{view}");
        }
    }

    /// <summary>By all of axe-core's usual rules and those of WCAG 2.2, with everything unfolded.</summary>
    public async Task<string> AxeFindingsAsync()
    {
        if (!await page.EvaluateExpressionAsync<bool>("'axe' in window"))
        {
            await page.EvaluateExpressionAsync($"{await File.ReadAllTextAsync(Requirement.Axe)}; 0");
        }

        return await page.EvaluateFunctionAsync<string>(
            """
            async () => {
              document.querySelectorAll('details').forEach(each => { each.open = true; });

              // The rows of a table are alike, and each takes long.
              const { violations } = await axe.run(
                { exclude: 'tbody tr:nth-child(n+3)' },
                { resultTypes: ['violations'], rules: { 'target-size': { enabled: true } } });
              return violations.flatMap(({ id, nodes }) => nodes.map(node => `${id} ${node.target}`)).join('; ');
            }
            """
        );
    }

    /// <summary>For the README: phones side by side, each with a view or with a card at its foot.</summary>
    public async Task PortraitAsync(string name, string[] places)
    {
        if (Environment.GetEnvironmentVariable("HEMS_SCREENSHOTS") is not { } folder)
        {
            return;
        }

        var images = "";
        foreach (var place in places)
        {
            await page.EvaluateFunctionAsync(
                """
                place => document.querySelector(`${place}-view`)
                  ? (location.hash = place, scrollTo(0, 0))
                  : scrollBy(0, document.querySelector(place).previousElementSibling.getBoundingClientRect().top - 12)
                """,
                place
            );
            await page.WaitForFunctionAsync("() => location.hash !== '#plan' || document.querySelector('.plot svg')");
            images +=
                $"<img style='border-radius: 14px' src='data:image/png;base64,{await page.ScreenshotBase64Async()}'>";
        }

        await using var sheet = await page.Browser.NewPageAsync();
        await sheet.SetViewportAsync(new() { Width = (places.Length * (width + 16)) + 16, Height = PhoneHeight + 32 });
        await sheet.SetContentAsync(
            $"<body style='display: flex; gap: 16px; margin: 16px; background: #d9d6cf'>{images}"
        );
        await sheet.ScreenshotAsync(Path.Combine(folder, $"{name}.png"));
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

    public ValueTask DisposeAsync() => new(close());

    private async Task<Browser> GoToAsync(string url, int height)
    {
        page.DefaultTimeout = 90_000;
        page.PageError += (_, error) => Complaints.Enqueue(error.Message);
        page.Console += (_, line) => Complaints.Enqueue(line.Message.Text);
        await page.SetViewportAsync(
            new()
            {
                Width = width,
                Height = height,
                IsMobile = width < 500,
            }
        );
        await page.GoToAsync(url);
        return this;
    }
}
