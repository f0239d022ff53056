using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Palettes;

internal static class JobPalette
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    public static Command Create(PaletteHost host)
    {
        var palette = new Command("job", "The farm's jobs.") { List(host), Show(host), Watch(host) };
        foreach (JobAction action in Enum.GetValues<JobAction>())
        {
            var job = new JobChoice(action.Word(), ControlCommands.Describe(action));
            palette.Add(host.Once(job.Command, async (call, farm, cancel) =>
                JobText.Print(await farm.ControlAsync(job.Id(call), action, cancel), job.AsJson(call))));
        }

        var doomed = new JobChoice("delete", DeleteCommand.Description);
        palette.Add(host.Once(doomed.Command, (call, farm, cancel) => DeleteCommand.DeleteAsync(farm, doomed.Id(call), cancel)));
        palette.Add(Priority(host));
        return palette;
    }

    private static Command List(PaletteHost host)
    {
        var jobs = new JobsCommand("list");
        return host.Once(jobs.Command, jobs.ListAsync);
    }

    private static Command Show(PaletteHost host)
    {
        var job = new JobChoice("show", "Show a job, who did its tasks, and what was tried again.");
        return host.Once(job.Command, async (call, farm, cancel) =>
        {
            JobStatus status = await farm.JobAsync(job.Id(call), cancel);
            JobText.Print(status, job.AsJson(call));
            if (!job.AsJson(call))
            {
                PrintDetails(status, await farm.TaskMapAsync(status.Id, cancel));
            }
        });
    }

    private static void PrintDetails(JobStatus job, TaskMap map)
    {
        Output.Result($"{job.Duration:0.##} s of audio in {map.Segments} segment(s), "
            + $"priority {job.Priority}, submitted at {JobText.Time(job.SubmittedAt)}");
        if (map.Nodes is not [])
        {
            Output.Result("");
            Output.Table(["NODE", "TASKS DONE"], map.Nodes.Select(node => (string[])[node.Address, $"{node.TasksDone}"]));
        }

        if (map.Retries is not [])
        {
            Output.Result("");
            Output.Table(
                ["TRIED AGAIN", "AT", "WAS ON", "WHY"],
                map.Retries.Select(
                    retry => (string[])[retry.Task, JobText.Time(retry.At), retry.Node ?? "", retry.Error ?? Why(retry.Outcome)]));
        }
    }

    private static string Why(AttemptOutcome outcome) => outcome switch
    {
        AttemptOutcome.NodeLost => "the node was lost",
        AttemptOutcome.Overtaken => "it was too slow",
        _ => "its output was lost",
    };

    private static Command Watch(PaletteHost host)
    {
        var job = new JobChoice("watch", "Follow a job until it ends.");
        return host.Following(job.Command, async (call, farm, cancel) =>
        {
            JobStatus status = await farm.JobAsync(job.Id(call), cancel);
            using (var line = new StatusLine(inPlace: !job.AsJson(call)))
            {
                for (; !status.HasEnded; status = await farm.JobAsync(status.Id, cancel))
                {
                    line.Show(job.AsJson(call) ? Output.JsonLine(status) : Progress(status));
                    await Task.Delay(PollInterval, cancel);
                }
            }

            Output.Result(job.AsJson(call) ? Output.JsonLine(status) : JobText.Summary(status));
            return status.State == JobState.Done ? ExitStatus.Done : ExitStatus.Failed;
        }, statusIfStopped: ExitStatus.Failed);
    }

    private static string Progress(JobStatus job) =>
        $"{JobText.Bar(job)}  {JobText.Tasks(job)}  "
        + $"{(job.SecondsLeft is null ? job.State.Word() : $"{JobText.Left(job)} left")}  {job.Name}";

    private static Command Priority(PaletteHost host)
    {
        var job = new JobChoice("priority", "Change a job's priority. Higher goes first.");
        Option<int?> priority = CommonOptions.Whole("--priority", "N", -FarmLimits.Priority, FarmLimits.Priority, "The new priority.");
        priority.Aliases.Add("-p");
        priority.Required = true;
        job.Command.Add(priority);
        return host.Once(job.Command, async (call, farm, cancel) =>
        {
            JobStatus status = await farm.PrioritizeAsync(job.Id(call), call.GetRequiredValue(priority)!.Value, cancel);
            Output.Result(job.AsJson(call) ? Output.JsonLine(status) : $"{status.Id} ({status.Name}) has priority {status.Priority}");
        });
    }

    /// <summary>A command on one job, which is named by <c>-j</c>, as in <c>pbm</c>, or by a bare word, as elsewhere.</summary>
    private sealed class JobChoice
    {
        private readonly Argument<string?> _word =
            new(Completions.JobKind) { Description = "A job's id.", Arity = ArgumentArity.ZeroOrOne };
        private readonly Option<string?> _option = new("--job", "-j")
        {
            Description = "Another way to give the job's id.",
            HelpName = Completions.JobKind,
        };
        private readonly Option<bool> _json = CommonOptions.Json();

        public JobChoice(string name, string description) => Command = new Command(name, description) { _word, _option, _json };

        public Command Command { get; }

        public bool AsJson(ParseResult call) => call.GetValue(_json);

        public string Id(ParseResult call) => (call.GetValue(_word), call.GetValue(_option)) switch
        {
            ({ } id, null) => id,
            (null, { } id) => id,
            _ => throw new InputException($"Name one job, as in `job {Command.Name} JOB`; `job list` shows them."),
        };
    }
}
