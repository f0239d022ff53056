using System.Net;
using System.Text;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Formats;
using RenderFarm.Reports.Answers;
using RenderFarm.Studio.Listening;
using RenderFarm.Studio.Listening.Plans;

namespace RenderFarm.Studio.Tests.Listening;

public sealed class RunTests : IDisposable
{
    private static readonly Direction[] Two = [new(-30, 0), new(150, 30)];

    private readonly TempFolder _folder = new();
    private readonly TestPlan _plan = ToySets.Localization(ToySets.Inputs(), Two);

    private string Answers => _folder["answers.csv"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_answer_is_in_the_file_when_it_is_acknowledged_and_a_new_server_carries_on()
    {
        await using (ServedRun first = await ServedRun.StartAsync(_plan, Answers))
        {
            await first.AnswerAsync(azimuth: 335);
            Assert.Equal(["1 first.sofa -30 0 outside -25"], Csv.Cells(Answers, "trial set azimuth elevation answer_head answer_azimuth"));
        }

        await using ServedRun second = await ServedRun.StartAsync(ToySets.Localization(ToySets.Inputs(), Two), Answers);
        await second.AnswerAsync(azimuth: null);

        Assert.Equal(["1 -30 outside", "2 150 inside"], Csv.Cells(Answers, "trial azimuth answer_head"));
        Assert.Single(Csv.Cells(Answers, "run").Distinct());
    }

    [Fact]
    public async Task A_run_is_not_carried_on_with_other_settings()
    {
        await AnswerAsync(count: 1);
        byte[] before = File.ReadAllBytes(Answers);
        TestInputs same = ToySets.Inputs();
        (TestInputs Inputs, string Cause)[] changes =
        [
            (same with { Seed = 2 }, "has `1` for --seed, and now it is `2`."),
            (same with { PracticeTrials = 3 }, "for --practice"),
            (same with { Sets = [same.Sets[0], new("second.sofa", ToySets.Impulses(0.5f))] }, "for the sets"),
            (same with { Sound = new("hiss", Measure.Noise(2400, 2)) }, "for --sound"),
            (same with { Headphones = new("flat", new Headphones(BandCurve.Flat(0), BandCurve.Flat(0))) }, "`none` for --headphones"),
            (same with { Interpolation = HrirInterpolation.Nearest }, "for --interpolation"),
            (same with { Equalization = Equalization.Diffuse }, "for --equalize"),
        ];
        foreach ((TestInputs inputs, string cause) in changes)
        {
            Assert.Contains(cause, await RefusalAsync(ToySets.Localization(inputs, Two)));
        }

        Assert.Contains("for the directions", await RefusalAsync(ToySets.Localization(same, Two[0])));
        Assert.StartsWith($"{Answers}:2: this run has `p1` for --listener", await RefusalAsync(_plan, listener: "p2"));
        Assert.Contains("this is a run of the localization test", await RefusalAsync(ToySets.Abx(same, 1)));
        Assert.Equal(before, File.ReadAllBytes(Answers));
    }

    [Theory]
    [InlineData(",150,30,", ",120,30,", ":3: this is not the trial that the run's settings give")]
    [InlineData("format,test", "time,x", ":1: this is not a table of answers")]
    [InlineData(",plays,", ",count,", ":1: the header has no column `plays`")]
    public async Task A_file_that_was_changed_is_left_alone(string saved, string changed, string cause)
    {
        await AnswerAsync(count: 2);
        File.WriteAllText(Answers, File.ReadAllText(Answers).Replace(saved, changed));

        Assert.Contains(cause, await RefusalAsync(_plan));
    }

    [Fact]
    public async Task A_row_that_a_crash_cut_short_is_asked_again()
    {
        await AnswerAsync(count: 2);
        File.WriteAllBytes(Answers, File.ReadAllBytes(Answers)[..^60]);

        await using ServedRun run = await ServedRun.StartAsync(_plan, Answers);
        await run.AnswerAsync(azimuth: 77);

        Assert.Equal([$"{Answers}:3: the last row was cut short, so its trial counts as unanswered."], run.Warnings);
        Assert.Equal(["1 10", "2 77"], Csv.Cells(Answers, "trial answer_azimuth"));
    }

    [Fact]
    public async Task A_file_from_a_spreadsheet_grows_in_its_own_form_and_a_deleted_row_is_asked_again()
    {
        await AnswerAsync(count: 3);
        List<string[]> lines = Csv.Lines(Answers);
        string[][] resaved = [["note", .. lines[0]], ["é", .. lines[3]], ["é", .. lines[1]]];
        File.WriteAllText(Answers, string.Join('\n', resaved.Select(cells => string.Join(';', cells))), Encoding.Unicode);

        await AnswerAsync(count: 2);

        Assert.Equal(["é 3", "é 1", " 2", " 4"], Csv.Cells(Answers, "note trial", ";"));
    }

    [Fact]
    public async Task Two_runs_cannot_write_one_file()
    {
        await using ServedRun first = await ServedRun.StartAsync(_plan, Answers);
        await using ServedRun second = await ServedRun.StartAsync(_plan, Answers);
        await first.AnswerAsync(azimuth: 10);

        using HttpResponseMessage refused = await second.PostAsync(new GivenAnswer(1, 1, InsideHead: true, Elevation: "level"));

        Assert.Equal((HttpStatusCode.ServiceUnavailable, 1), (refused.StatusCode, second.State.Trial));
        Assert.Contains("a second run, has changed the file", second.Warnings.Single());
        Assert.Equal(["10"], Csv.Cells(Answers, "answer_azimuth"));
    }

    [Fact]
    public async Task Only_a_whole_answer_to_the_current_trial_is_taken()
    {
        await using ServedRun run = await ServedRun.StartAsync(_plan, Answers);
        string answered = run.TrialRoute;
        await run.AnswerAsync(azimuth: 10);
        var whole = new GivenAnswer(1, 1, AzimuthDegrees: 0, Elevation: "above");
        (GivenAnswer Answer, string Route, HttpStatusCode Status)[] refusals =
        [
            (whole, answered, HttpStatusCode.Conflict),
            (whole, "runs/another/trials/2", HttpStatusCode.Conflict),
            (whole with { InsideHead = true }, run.TrialRoute, HttpStatusCode.BadRequest),
            (whole with { AzimuthDegrees = 400 }, run.TrialRoute, HttpStatusCode.BadRequest),
            (whole with { Elevation = "=1+1" }, run.TrialRoute, HttpStatusCode.BadRequest),
            (whole with { Plays = 0 }, run.TrialRoute, HttpStatusCode.BadRequest),
        ];
        foreach ((GivenAnswer answer, string route, HttpStatusCode status) in refusals)
        {
            using HttpResponseMessage response = await run.PostAsync(answer, route);
            Assert.Equal(status, response.StatusCode);
        }

        using HttpResponseMessage later = await run.Client.GetAsync($"runs/{run.State.Run}/trials/3/sounds/sound", Wait.Cancel);
        Assert.Equal(HttpStatusCode.Conflict, later.StatusCode);
        Assert.Equal(["1"], Csv.Cells(Answers, "trial"));
    }

    [Fact]
    public async Task All_that_the_page_is_told_but_the_samples_is_the_same_whatever_the_sets_and_the_answers()
    {
        TestInputs other = ToySets.Inputs(seed: 2) with { Sets = [new("third", ToySets.Impulses(3)), new("fourth", ToySets.Impulses())] };

        string first = await TranscriptAsync(ToySets.Abx(ToySets.Inputs(), 4), "first.csv");
        string second = await TranscriptAsync(ToySets.Abx(other, 4), "second.csv");

        Assert.NotEqual(Csv.Cells(_folder["first.csv"], "correct"), Csv.Cells(_folder["second.csv"], "correct"));
        Assert.Equal(first, second);
    }

    [Theory]
    [InlineData("=HYPERLINK(\"a\";\"b\")", "'=HYPERLINK(\"a\";\"b\")")]
    [InlineData("@home", "'@home")]
    [InlineData("007", "'007")]
    [InlineData("May 5", "'May 5")]
    [InlineData("TRUE", "'TRUE")]
    [InlineData("'t Hart", "''t Hart")]
    [InlineData("Zoë, \"Z\"", "Zoë, \"Z\"")]
    public async Task A_name_stays_text_in_a_spreadsheet_and_is_read_back(string name, string cell)
    {
        await using ServedRun run = await ServedRun.StartAsync(_plan, Answers, name);
        await run.AnswerAsync(azimuth: 0);

        Assert.Equal([cell], Csv.Cells(Answers, "listener"));
        Assert.Equal(name, AnswerFiles.Read([Answers], Assert.Fail).Single().Run.Listener);
    }

    private async Task AnswerAsync(int count)
    {
        await using ServedRun run = await ServedRun.StartAsync(_plan, Answers);
        for (int i = 0; i < count; i++)
        {
            await run.AnswerAsync(azimuth: 10);
        }
    }

    private async Task<string> RefusalAsync(TestPlan plan, string listener = "p1") =>
        (await Assert.ThrowsAsync<InputException>(() => ServedRun.StartAsync(plan, Answers, listener))).Message;

    private async Task<string> TranscriptAsync(TestPlan plan, string file)
    {
        await using ServedRun run = await ServedRun.StartAsync(plan, _folder[file], listener: file);
        var transcript = new StringBuilder(await run.Client.GetStringAsync("state", Wait.Cancel));
        while (run.State.Trial is not null)
        {
            foreach (string name in new[] { "a", "b", "x" })
            {
                using HttpResponseMessage sound = await run.Client.GetAsync($"{run.TrialRoute}/sounds/{name}", Wait.Cancel);
                sound.EnsureSuccessStatusCode().Headers.Date = null;
                transcript.Append(sound.Headers).Append(sound.Content.Headers);
            }

            transcript.Append(await run.AnswerAsync(choice: "a"));
        }

        return transcript.Replace(run.State.Run, "").ToString();
    }
}
