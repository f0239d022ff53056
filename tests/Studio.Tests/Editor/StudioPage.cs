using PuppeteerSharp.Input;

namespace RenderFarm.Studio.Tests.Editor;

/// <summary>What a person does in the studio's page.</summary>
internal static class StudioPage
{
    public static async Task<TestBrowser> OpenAsync(this RunningStudio studio)
    {
        TestBrowser browser = await TestBrowser.OpenAsync(studio.Url);
        await browser.UntilAsync("document.querySelector('.marker, #messages li')");
        return browser;
    }

    public static Task<string> TextAsync(this TestBrowser browser) => browser.ValueAsync<string>("document.getElementById('text').value");

    /// <summary>Waits until the text holds something.</summary>
    public static Task HasTextAsync(this TestBrowser browser, string part) =>
        Wait.ForAsync(browser.TextAsync, text => text.Contains(part), part);

    public static Task HasValueAsync(this TestBrowser browser, string name, string value) =>
        browser.UntilAsync($"document.querySelector({Quoted(Named(name))}).value === {Quoted(value)}");

    /// <summary>The selector of the control or the marker with this name.</summary>
    public static string Named(string name) => $"[aria-label={Quoted(name)}]";

    /// <summary>The pixel at the middle of something.</summary>
    public static Task<decimal[]> CentreOfAsync(this TestBrowser browser, string selector) => browser.ValueAsync<decimal[]>(
        $"(box => [box.x + box.width / 2, box.y + box.height / 2])(document.querySelector({Quoted(selector)}).getBoundingClientRect())");

    public static async Task DragAsync(this TestBrowser browser, string selector, decimal[] to)
    {
        decimal[] from = await browser.CentreOfAsync(selector);
        await browser.Page.Mouse.MoveAsync(from[0], from[1]);
        await browser.Page.Mouse.DownAsync();
        await browser.Page.Mouse.MoveAsync(to[0], to[1], new MoveOptions { Steps = 2 });
        await browser.Page.Mouse.UpAsync();
    }

    /// <summary>Presses a key while another is held.</summary>
    public static async Task PressWithAsync(this IKeyboard keyboard, string held, string key)
    {
        await keyboard.DownAsync(held);
        await keyboard.PressAsync(key);
        await keyboard.UpAsync(held);
    }

    /// <summary>Selects some of the text, and types over it.</summary>
    public static async Task TypeOverAsync(this TestBrowser browser, string old, string typed)
    {
        int start = (await browser.TextAsync()).IndexOf(old, StringComparison.Ordinal);
        await browser.Page.FocusAsync("#text");
        await browser.Page.EvaluateExpressionAsync($"document.getElementById('text').setSelectionRange({start}, {start + old.Length})");
        await browser.Page.Keyboard.TypeAsync(typed);
    }

    public static void AssertWellBehaved(this TestBrowser browser, RunningStudio studio)
    {
        Assert.Empty(browser.Faults);
        Assert.All(browser.Requests, url => Assert.StartsWith(studio.Url.AbsoluteUri, url));
    }

    private static string Quoted(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
}
