using PuppeteerSharp;
using RenderFarm.Studio.Listening.Plans;

namespace RenderFarm.Studio.Tests.Listening;

public sealed class PageTests : IDisposable
{
    /// <summary>Notes, for each sound that the page starts, which ear gets more of it.</summary>
    private const string RecordSounds = """
        window.started = [];
        const start = AudioBufferSourceNode.prototype.start;
        AudioBufferSourceNode.prototype.start = function (...times) {
          const energy = ear => this.buffer.getChannelData(ear).reduce((sum, sample) => sum + sample * sample, 0);
          started.push(energy(0) > energy(1) ? "left" : "right");
          window.audio = this.context;
          start.apply(this, times);
        };
        0
        """;

    private readonly TempFolder _folder = new();

    private string Answers => _folder["answers.csv"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Localisation_is_done_by_keyboard_and_by_mouse_across_a_reload()
    {
        TestPlan plan = ToySets.Localization(ToySets.Inputs(practiceTrials: 1), new(60, 0), new(-120, 30));
        await using ServedRun run = await ServedRun.StartAsync(plan, Answers);
        await using TestBrowser browser = await TestBrowser.OpenAsync(run.Url);
        await browser.ShowsAsync("#extent", "4 trials, after 1 for practice");
        await browser.ValueAsync<int>(RecordSounds);
        await browser.SaveAsync("listening-briefing");
        await browser.PressAsync("Play in the right ear");
        await browser.UntilAsync("started.join() === 'right' && audio.state === 'running'");
        await browser.PressAsync("Start");

        await AnswerAsync(browser, "Practice 1 of 1", "Enter");
        await browser.ShowsAsync("#status", "Mark a direction");
        await AnswerAsync(browser, "Practice 1 of 1", "PageUp", "l", "Enter");
        await browser.ShowsAsync("#status", "shows where it was: (60° to the left|120° to the right)");
        await browser.SaveAsync("listening-practice");
        await browser.Page.Keyboard.PressAsync("Enter");

        await AnswerAsync(browser, "Trial 1 of 4", "r", "PageUp", "ArrowLeft", "ArrowLeft", "ArrowRight", "a", "Enter");
        await AnswerAsync(browser, "Trial 2 of 4", "ArrowLeft", "i", "b", "Enter");
        await AnswerAsync(browser, "Trial 3 of 4");
        Assert.Equal("left,left,right,left", await browser.ValueAsync<string>("started.slice(2).join()"));

        await browser.Page.ReloadAsync();
        await browser.ShowsAsync("#extent", "You have given 3 answers already");
        await browser.PressAsync("Carry on");
        await ClickDialAsync(browser, "Trial 3 of 4", right: 0.25m, down: 0.25m);
        await ClickDialAsync(browser, "Trial 4 of 4", right: 0.02m, down: 0);
        await browser.ShowsAsync("h2", "That was the last trial");

        Assert.Equal(
            [
                "practice outside 45 level 1", "scored outside 50 above 2", "scored inside  below 1", "scored outside -135 level 1",
                "scored inside  level 1",
            ],
            Csv.Cells(Answers, "phase answer_head answer_azimuth answer_elevation plays"));
        Assert.Empty(browser.Faults);
        Assert.All(browser.Requests, url => Assert.StartsWith(run.Url.AbsoluteUri, url));
    }

    [Fact]
    public async Task Abx_is_done_by_keyboard_and_keeps_an_answer_that_could_not_be_saved()
    {
        await using ServedRun run = await ServedRun.StartAsync(ToySets.Abx(ToySets.Inputs(practiceTrials: 1), 1), Answers);
        await using TestBrowser browser = await TestBrowser.OpenAsync(run.Url);
        await browser.ShowsAsync("#briefing", "X is the same as one of them");
        await browser.PressAsync("Start");

        await AnswerAsync(browser, "Practice 1 of 1", "a", "1", "Enter");
        await browser.ShowsAsync("#status", "Play B and X first");
        await AnswerAsync(browser, "Practice 1 of 1", "b", "x", "Enter");
        await Wait.UntilAsync(() => run.State.Answered == 1);
        await browser.ShowsAsync("#status", Csv.Cells(Answers, "x") is ["a"] ? "Right: X was A" : "Wrong: X was B");
        await browser.SaveAsync("listening-abx");
        await browser.Page.Keyboard.PressAsync("Enter");

        File.Move(Answers, _folder["away.csv"]);
        await AnswerAsync(browser, "Trial 1 of 2", "a", "b", "x", "x", "2", "Enter");
        await browser.ShowsAsync("#problem", "Your answer is not saved");
        File.Move(_folder["away.csv"], Answers);
        await AnswerAsync(browser, "Trial 1 of 2", "Enter");

        // Another tab answers the last trial first.
        await AnswerAsync(browser, "Trial 2 of 2", "a", "b", "x", "2");
        await run.AnswerAsync(choice: "a");
        await browser.Page.Keyboard.PressAsync("Enter");
        await browser.ShowsAsync("h2", "That was the last trial");

        Assert.Equal(["a 3", "b 4", "a 3"], Csv.Cells(Answers, "answer plays"));
        Assert.Empty(browser.Faults);
    }

    private static async Task AnswerAsync(TestBrowser browser, string position, params string[] keys)
    {
        await browser.UntilAsync(
            $"position.innerText === '{position}' && document.getElementById('trial').dataset.step === 'answering'");
        foreach (string key in keys)
        {
            await browser.Page.Keyboard.PressAsync(key);
        }
    }

    /// <summary>Clicks at some shares of the dial's width from its middle, and answers "level".</summary>
    private static async Task ClickDialAsync(TestBrowser browser, string position, decimal right, decimal down)
    {
        await AnswerAsync(browser, position);
        BoundingBox box = await (await browser.Page.QuerySelectorAsync("#dial")).BoundingBoxAsync();
        await browser.Page.Mouse.ClickAsync(box.X + (box.Width * (0.5m + right)), box.Y + (box.Height / 2) + (box.Width * down));
        await browser.Page.ClickAsync("[value=level]");
        await browser.Page.ClickAsync("#submit");
    }
}
