using System.Runtime.InteropServices;
using RenderFarm.Studio.Tests.Sound;

namespace RenderFarm.Studio.Tests.Editor;

public sealed class PlayingInBrowserTests
{
    private const string Scene = """
        sampleRate: 8000
        duration: 1.2
        room: {shoebox: [8, 6, 3], reverb: {rt60: 0.3}, reflectionOrder: 1}
        listener: {position: [4, 3, 1.5]}
        sources:
          - {name: runner, signal: pink, trajectory: {line: {from: [1, 1, 1], to: [7, 1, 1], speed: 5}}}
        output: {normalize: -3}
        """;

    /// <summary>Keeps the right ear of every buffer that the page gives to the browser to play.</summary>
    private const string RecordBuffers = """
        window.played = [];
        const start = AudioBufferSourceNode.prototype.start;
        AudioBufferSourceNode.prototype.start = function (when) {
          played.push(btoa(Array.from(new Uint8Array(this.buffer.getChannelData(1).buffer), byte => String.fromCharCode(byte)).join("")));
          start.call(this, when);
        };
        0
        """;

    private const string HasEnded =
        "document.getElementById('clock').value === '1.20 / 1.20 s' && document.getElementById('play').innerText === 'Play'";

    [Fact]
    public async Task The_browser_is_given_the_samples_of_render_while_the_views_and_plots_follow()
    {
        await using RunningStudio studio = await RunningStudio.StartAsync(Scene);
        await using TestBrowser browser = await studio.OpenAsync();
        await browser.Page.EvaluateExpressionAsync(RecordBuffers);
        await browser.ShowsAsync("#decay-note", "of runner at 0.0 s");
        await browser.ShowsAsync("#reflectogram-note", "of runner, 7 paths");
        await browser.ShowsAsync("#sound-status", "^$");
        const string Drawn =
            "['#plan .reflection.series1', '#reflectogram .series1'].map(part => document.querySelector(part).getAttribute('d'))";
        string[] atStart = await browser.ValueAsync<string[]>(Drawn);
        decimal[] runnerAtStart = await browser.CentreOfAsync("#plan .marker.source .shape");

        await browser.PressAsync("Play");
        await browser.UntilAsync(HasEnded);

        Assert.Equal(RenderedFiles.Of(Scene, studio.Folder)[0][1], await TakePlayedAsync(browser));
        Assert.True((await browser.CentreOfAsync("#plan .marker.source .shape"))[0] > runnerAtStart[0] + 100);
        await Wait.ForAsync(() => browser.ValueAsync<string[]>(Drawn), now => !now.Intersect(atStart).Any());
        await browser.ShowsAsync("#decay-note", "of runner at 1.2 s");

        // After an edit, and from a time that is chosen by keyboard.
        await browser.TypeOverAsync("[4, 3, 1.5]", "[5, 3, 1.5]");
        await browser.Page.SelectAsync("#body", "listener");
        await browser.HasValueAsync("x", "5");
        await browser.ShowsAsync("#sound-status", "^$");
        await browser.PressAsync("Time", "ArrowLeft");
        await browser.Page.Keyboard.PressAsync("ArrowLeft");
        await browser.Page.Keyboard.PressAsync("Space");
        await browser.UntilAsync(HasEnded);

        float[] edited = RenderedFiles.Of(await browser.TextAsync(), studio.Folder)[0][1][8000..];
        float[] played = await TakePlayedAsync(browser);
        Assert.Equal(edited.Length, played.Length);
        Assert.InRange(edited.Zip(played, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-4);

        await browser.Page.ClickAsync("#probe button");
        await browser.UntilAsync("played.length > 0");
        Assert.InRange((await TakePlayedAsync(browser)).Max(), 0.05, 1);
        browser.AssertWellBehaved(studio);
    }

    private static async Task<float[]> TakePlayedAsync(TestBrowser browser)
    {
        string[] buffers = await browser.ValueAsync<string[]>("played.splice(0)");
        return MemoryMarshal.Cast<byte, float>(buffers.SelectMany(Convert.FromBase64String).ToArray()).ToArray();
    }
}
