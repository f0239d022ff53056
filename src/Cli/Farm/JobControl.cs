using System.CommandLine;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Farm;

/// <summary>What the commands that change a job have in common, with each other and with the console's.</summary>
internal static class JobControl
{
    public const string DeleteDescription = "Remove a job and its result from the farm, stopping it if it runs.";

    public static string Describe(JobAction action) => action switch
    {
        JobAction.Pause => "Stop work on a job, and keep what is finished.",
        JobAction.Resume => "Let a paused job go on.",
        JobAction.Cancel => "End a job, and remove its partial results.",
        _ => "Start a failed or cancelled job again.",
    };

    public static async Task DeleteAsync(FarmClient farm, string id, CancellationToken cancel)
    {
        await farm.DeleteAsync(id, cancel);
        Output.Result($"{id} deleted");
    }

    public static Command ForAction(JobAction action)
    {
        Option<bool> json = CommonOptions.Json();
        return ForEachJob(new Command(action.Word(), Describe(action)) { json }, async (call, farm, id, cancel) =>
            JobText.Print(await farm.ControlAsync(id, action, cancel), call.GetValue(json)));
    }

    /// <summary>Lets a command take any number of jobs. One that is gone or in the wrong state is reported, and the rest go on.</summary>
    public static Command ForEachJob(Command command, Func<ParseResult, FarmClient, string, CancellationToken, Task> act)
    {
        var ids = new Argument<string[]>("JOB") { Description = "Jobs' ids, as `submit` printed them.", Arity = ArgumentArity.OneOrMore };
        command.Add(ids);
        return command.WithFarm(async (call, farm, cancel) =>
        {
            int status = ExitStatus.Done;
            if (call.GetRequiredValue(ids).FirstOrDefault(id => !JobIds.IsValid(id)) is { } invalid)
            {
                throw new InputException(PlainText.Line($"`{invalid}` is neither an option nor a job. {JobIds.Rule}"));
            }

            foreach (string id in call.GetRequiredValue(ids))
            {
                try
                {
                    await act(call, farm, id, cancel);
                }
                catch (FarmRefusalException refusal) when (refusal.Code is ProblemCodes.NoSuchJob or ProblemCodes.WrongState)
                {
                    Output.Error(refusal.Message);
                    status = ExitStatus.WrongInput;
                }
            }

            return status;
        });
    }
}
