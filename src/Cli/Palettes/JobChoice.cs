using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Options;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Palettes;

/// <summary>A command on one job, which is named by <c>-j</c>, as in <c>pbm</c>, or by a bare word, as elsewhere.</summary>
internal sealed class JobChoice
{
    private readonly Argument<string?> _word =
        new(Completions.JobKind) { Description = "A job's id, or any start of it that is unique.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> _option = new("--job", "-j")
    {
        Description = "Another way to give the job's id.",
        HelpName = Completions.JobKind,
    };
    private readonly Option<bool> _json = CommonOptions.Json();

    public JobChoice(string name, string description) => Command = new Command(name, description) { _word, _option, _json };

    public Command Command { get; }

    public static Command ForAction(PaletteHost host, JobAction action)
    {
        var job = new JobChoice(action.Word(), JobControl.Describe(action));
        return host.Once(job.Command, async (call, farm, cancel) =>
            JobText.Print(await farm.ControlAsync((await job.FindAsync(call, farm, cancel)).Id, action, cancel), job.AsJson(call)));
    }

    public bool AsJson(ParseResult call) => call.GetValue(_json);

    public Task<JobStatus> FindAsync(ParseResult call, FarmClient farm, CancellationToken cancel) =>
        new JobLookup(farm, cancel).FindAsync(Named(call));

    private string Named(ParseResult call) => (call.GetValue(_word), call.GetValue(_option)) switch
    {
        ({ } id, null) => id,
        (null, { } id) => id,
        _ => throw new InputException($"Name one job, as in `job {Command.Name} JOB`; `job list` shows them."),
    };
}
