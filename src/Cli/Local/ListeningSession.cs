using System.CommandLine;
using System.Net;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Reports.Answers;
using RenderFarm.Reports.Listening;
using RenderFarm.Studio.Hosting;
using RenderFarm.Studio.Listening;
using RenderFarm.Studio.Listening.Plans;

namespace RenderFarm.Cli.Local;

/// <summary>Serves a listening test until its last answer is saved, and then prints the scores.</summary>
internal static class ListeningSession
{
    public delegate TestPlan Planner(TestInputs inputs, Action<string> warn, CancellationToken cancel);

    public static async Task RunAsync(ParseResult call, ListeningOptions options, TestKind test, Planner plan, CancellationToken cancel)
    {
        IPEndPoint endpoint = options.Page.Read(call);
        string path = options.AnswersPath(call);
        var log = AnswerLog.Open(path, test, Output.Warning);
        RunDescription? earlier = log.Earlier is [var first, ..] ? first.Run : null;
        string listener = options.Listener(call, earlier);

        // Reading and preparing a set cannot be cancelled, and writes nothing, so Ctrl+C leaves it behind.
        TestPlan planned = await Task.Run(() => plan(options.Read(call, earlier), Output.Warning, cancel), cancel).WaitAsync(cancel);
        var run = new TestRun(planned, log, listener, Output.Warning);
        if (run.State.Trial is not null)
        {
            await ServeAsync(endpoint, run, log, path, cancel);
        }

        Output.Result($"{path}: all {run.State.Trials} answers are saved. `renderfarm hrtf test report` draws them.");
        ListeningSummary.Print(ListeningResults.Of(AnswerFiles.Read([path], Output.Warning)), asJson: false);
    }

    private static async Task ServeAsync(IPEndPoint endpoint, TestRun run, AnswerLog log, string path, CancellationToken cancel)
    {
        var finished = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        PageServer server = await PageServer.StartAsync(endpoint, app => TestRoutes.Map(app, run, finished.SetResult), Output.Error);
        await using (server)
        {
            log.Begin();
            PageState start = run.State;
            Output.Result(start.Answered == 0
                ? $"{path}: a new run of {start.Trials} trials for {run.Listener}, with {start.PracticeTrials} of them for practice."
                : $"{path}: carrying on for {run.Listener}, after {start.Answered} of {start.Trials} trials.");
            Output.Result($"Put on headphones, and open {server.Url}");
            await finished.Task.WaitAsync(cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (run.State is { Trial: not null } end)
        {
            Output.Error($"{path}: {end.Answered} of {end.Trials} answers are saved; the same command carries the run on.");
            cancel.ThrowIfCancellationRequested();
        }
    }
}
