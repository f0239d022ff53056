using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Palettes;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands.Console.Farm;

internal static class TopCommand
{
    private const int JobsAsked = 100;

    /// <summary>In a view that is printed once, besides those of the nodes.</summary>
    private const int LinesPrinted = 20;

    public static Command Create(PaletteHost host)
    {
        var once = new Option<bool>("--once") { Description = "Print one view and end, as happens anyway when output is not a terminal." };
        Option<bool> json = CommonOptions.Json();
        var top = new Command("top", "Watch the queue, and each node's load and throughput.") { once, json };
        return host.Following(top, async (call, farm, cancel) =>
        {
            Overview overview = await farm.OverviewAsync(JobsAsked, cancel);
            if (call.GetValue(json))
            {
                Output.Json(overview);
            }
            else if (call.GetValue(once) || !Screen.IsInteractive)
            {
                Draw(overview, height: overview.Nodes.Count + LinesPrinted).ForEach(Output.Result);
            }
            else
            {
                using var screen = new Screen();
                while (await Screen.ShowAsync([.. Draw(overview, Screen.Height - 2), "", "q quits"], TimeSpan.FromSeconds(1), cancel))
                {
                    overview = await farm.OverviewAsync(JobsAsked, cancel);
                }
            }

            return ExitStatus.Done;
        });
    }

    private static List<string> Draw(Overview overview, int height)
    {
        (FarmStatus farm, FarmLoad load, IReadOnlyList<NodeStatus> nodes, IReadOnlyList<JobStatus> jobs) = overview;
        JobCounts counts = load.Jobs;
        List<string> lines =
        [
            $"{farm.Coordinator}  {farm.Nodes} node(s), {load.Threads} thread(s), {load.Speed:0.#} times real time",
            $"Tasks: {load.TasksRunning} running, {load.TasksQueued} queued. Jobs: {counts.Running} running, {counts.Queued} queued, "
                + $"{counts.Paused} paused, {counts.Done} done, {counts.Failed} failed.",
            "",
        ];

        // Each table has a header, and a line lies between them. However many nodes there are, some jobs show.
        int room = Math.Max(2, height - lines.Count - 3);
        int nodeRoom = Math.Max(room - Math.Min(jobs.Count, LinesPrinted / 2), room / 2);
        int allJobs = Enum.GetValues<JobState>().Sum(state => counts[state]);
        List<string> nodeLines =
            Fit(["NODE", "STATE", "LOAD", "THREADS", "TASKS", "TASKS/S", "SPEED", "DONE"], [.. nodes.Select(Row)], nodes.Count, nodeRoom);
        List<string> jobLines =
            Fit(["JOB", "STATE", "PRIORITY", "PROGRESS", "LEFT", "SCENE"], [.. jobs.Select(Row)], allJobs, room + 1 - nodeLines.Count);
        return [.. lines, .. nodeLines, "", .. jobLines];
    }

    private static List<string> Fit(string[] header, List<string[]> rows, int total, int room) => total <= Math.Min(room, rows.Count)
        ? Output.Columns(header, rows)
        : [.. Output.Columns(header, rows.Take(room - 1)), $"and {total - Math.Min(rows.Count, room - 1)} more"];

    private static string[] Row(NodeStatus node) =>
    [
        node.Address, node.State.Word(), Output.Bar(node.Busy), $"{node.Threads}", $"{node.TasksRunning}",
        $"{node.TasksPerSecond:0.0}", $"{node.Speed:0.0}x", $"{node.TasksDone}",
    ];

    private static string[] Row(JobStatus job) =>
        [job.Id, job.State.Word(), $"{job.Priority}", JobText.Bar(job), JobText.Left(job), job.Name + JobText.Clips(job)];
}
