using System.Collections.Concurrent;
using PuppeteerSharp;

namespace RenderFarm.Tests.Support;

/// <summary>One page in headless Chromium, with a record of what went wrong in it and where it went.</summary>
internal sealed class TestBrowser(IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public ConcurrentQueue<string> Faults { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    public static async Task<TestBrowser> OpenAsync(Uri url)
    {
        IBrowser browser = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Tools.Find("chromium", "chromium-browser", "google-chrome"),
            Timeout = (int)Wait.Limit.TotalMilliseconds,
            DefaultViewport = new() { Width = 1120, Height = 760 },
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-component-update", "--no-proxy-server",
                "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",

                // Chromium will not run as root with its sandbox.
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
            ],
        });
        var opened = new TestBrowser(browser, await browser.NewPageAsync());
        opened.Page.PageError += (_, error) => opened.Faults.Enqueue(error.Message);
        opened.Page.Request += (_, sent) => opened.Requests.Enqueue(sent.Request.Url);
        opened.Page.Console += (_, said) =>
        {
            if (said.Message.Text.Contains("Content Security Policy"))
            {
                opened.Faults.Enqueue(said.Message.Text);
            }
        };
        await opened.Page.GoToAsync(url.AbsoluteUri, timeout: (int)Wait.Limit.TotalMilliseconds);
        return opened;
    }

    public Task<T> ValueAsync<T>(string expression) => page.EvaluateExpressionAsync<T>(expression);

    public Task UntilAsync(string expression) =>
        Wait.ForAsync(() => ValueAsync<bool>($"Boolean({expression})"), holds => holds, expression);

    /// <summary>Waits until text that a person can see in an element matches.</summary>
    public Task ShowsAsync(string selector, string pattern) => Wait.ForAsync(
        () => ValueAsync<string>(
            $"[...document.querySelectorAll('{selector}')].filter(e => e.checkVisibility()).map(e => e.innerText).join()"),
        text => System.Text.RegularExpressions.Regex.IsMatch(text, pattern),
        $"{pattern} in {selector}");

    /// <summary>Tabs to the control with this name, and presses a key.</summary>
    public async Task PressAsync(string name, string key = "Enter")
    {
        for (int tabs = 0; await FocusAsync() != name; tabs++)
        {
            Assert.True(tabs < 60, $"The keyboard does not reach `{name}`.");
            await page.Keyboard.PressAsync("Tab");
        }

        await page.Keyboard.PressAsync(key);
    }

    public Task<string> FocusAsync() => ValueAsync<string>("document.activeElement.ariaLabel ?? document.activeElement.textContent");

    /// <summary>Leaves a picture beside the test program, for people to look at.</summary>
    public Task SaveAsync(string name) =>
        page.ScreenshotAsync(Path.Combine(AppContext.BaseDirectory, $"{name}.png"), new ScreenshotOptions { FullPage = true });

    public ValueTask DisposeAsync() => browser.DisposeAsync();
}
