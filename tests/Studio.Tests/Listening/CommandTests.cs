using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using RenderFarm.Formats.Audio;
using RenderFarm.Studio.Listening;

namespace RenderFarm.Studio.Tests.Listening;

public sealed class CommandTests : IDisposable
{
    private const int Interrupt = 2;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_run_stops_at_the_first_interrupt_carries_on_with_its_seed_and_is_reported()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        const string Call = "localize structural -o new/p1.csv --practice 0 --direction -30,0 --direction 150,0";
        using (ChildProcess first = Start(Call))
        {
            await AnswerAheadAsync(first);
            first.Signal(Interrupt);
            Outcome stopped = await EndAsync(first);
            Assert.Equal("new/p1.csv: 1 of 2 answers are saved; the same command carries the run on.\nStopped.\n", stopped.Errors);
            Assert.Equal(1, stopped.Status);
        }

        using ChildProcess second = Start(Call);
        await AnswerAheadAsync(second);
        Outcome finished = await EndAsync(second);
        using ChildProcess report = Start("report new -o report.html --plot circles.svg --json");
        JsonElement score = JsonElement.Parse((await EndAsync(report)).Output).GetProperty("localization")[0];

        Assert.Equal((0, ""), (finished.Status, finished.Errors));
        Assert.Matches(@"structural +1 +2 +90\.0 ± [\d.]+ +30\.0 +50% \(1/2\)", finished.Output);
        Assert.Equal(30, score.GetProperty("lateralErrorDegrees").GetDouble(), 1e-9);
        Assert.Equal(["circles.svg", "new", "report.html"], _folder.Names);
    }

    [Theory]
    [InlineData("localize kemar kemar -o a.csv", "kemar: this set is given twice")]
    [InlineData("localize kemar -o a.csv --order rnadom", "--order: `rnadom` is not a choice; did you mean `random`?")]
    [InlineData("localize kemar -o a.csv --direction 30", "--direction: `30` is not an azimuth")]
    [InlineData("abx kemar -o a.csv --sound silence.wav", "silence.wav: the mean of its channels is silent")]
    [InlineData("abx kemar -o a.csv --trails 5", "`--trails` is not an option here; did you mean `--trials`?")]
    [InlineData("abx kemar -o silence.wav", "-o silence.wav: the answers are written as CSV")]
    [InlineData("report silence.wav", "silence.wav:1: this is not a table of answers")]
    public async Task Wrong_input_is_a_plain_error_and_leaves_no_file(string call, string message)
    {
        new AudioClip([new float[4800]], 48000).Write(_folder["silence.wav"]);
        using ChildProcess process = Start(call);
        Outcome outcome = await EndAsync(process);

        Assert.StartsWith(message, outcome.Errors);
        Assert.Equal((2, "silence.wav"), (outcome.Status, _folder.Names.Single()));
    }

    private static Task<Outcome> EndAsync(ChildProcess process) => process.Exit.WaitAsync(Wait.Limit, Wait.Cancel);

    private static async Task AnswerAheadAsync(ChildProcess process)
    {
        await Wait.UntilAsync(() => process.Output.EndsWith("/\n", StringComparison.Ordinal) || process.Exit.IsCompleted);
        Assert.Equal("", process.Errors);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        client.BaseAddress = new Uri(Regex.Match(process.Output, @"http://\S+").Value);
        PageState state = (await client.GetFromJsonAsync<PageState>("state", Wait.Cancel))!;
        var ahead = new GivenAnswer(1, 1, AzimuthDegrees: 0, Elevation: "level");
        string route = $"runs/{state.Run}/trials/{state.Trial}/answer";
        using HttpResponseMessage response = await client.PostAsJsonAsync(route, ahead, Wait.Cancel);
        response.EnsureSuccessStatusCode();
    }

    private ChildProcess Start(string call) =>
        new(["dotnet", Path.Combine(AppContext.BaseDirectory, "renderfarm.dll"), "hrtf", "test", .. call.Split(' ')], _folder.Root);
}
