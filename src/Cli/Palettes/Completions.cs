using System.CommandLine;
using System.CommandLine.Completions;
using RenderFarm.Formats;
using RenderFarm.Shared;
using RenderFarm.Shared.Api;

namespace RenderFarm.Cli.Palettes;

/// <summary>What may come next on a line: a palette, a command, an option, or one of the farm's own jobs and members.</summary>
internal sealed class Completions(Command root, PaletteHost host)
{
    /// <summary>Typing goes on without the farm's names rather than wait longer.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    /// <param name="before">The whole words that stand before the one being typed.</param>
    public async Task<IEnumerable<(string Word, string Meaning)>> ForAsync(string[] before)
    {
        bool isHelp = before is ["help", ..];
        Command command = before.Aggregate(
            root, (parent, word) => word is "help" ? parent : parent.Subcommands.FirstOrDefault(child => child.Name == word) ?? parent);
        if (command.Subcommands.Count > 0 || isHelp)
        {
            IEnumerable<(string, string)> commands = command.Subcommands.Select(child => (child.Name, child.Description!));
            return before is [] ? commands.Append(("exit", "End the console.")) : commands;
        }

        if (command.Options.FirstOrDefault(option => Spellings(option).Contains(before[^1]) && option.HelpName is not null) is { } open)
        {
            return await ValuesAsync(open.HelpName!) ?? open.GetCompletions(CompletionContext.Empty).Select(item => (item.Label, ""));
        }

        IEnumerable<(string, string)> options = command.Options
            .Where(option => !Spellings(option).Intersect(before).Any())
            .Select(option => (Spellings(option).First(), option.Description!));
        return command.Arguments is [var argument] && before.Length == 2
            ? (await ValuesAsync(argument.Name) ?? []).Concat(options)
            : options;
    }

    private static IEnumerable<string> Spellings(Option option) => option.Aliases.Append(option.Name);

    /// <returns>Null if the farm has no say in this kind of value.</returns>
    private async Task<IEnumerable<(string, string)>?> ValuesAsync(string kind)
    {
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            return await host.InSessionAsync<IEnumerable<(string, string)>?>(async farm => kind switch
            {
                "JOB" => (await farm.OverviewAsync(jobs: 100, patience.Token)).Jobs.Select(job => (job.Id, Describe(job))),
                "HOST:PORT" => (await farm.ClusterAsync(member: null, patience.Token)).Members.Select(
                    member => (member.Address, member.Role)),
                _ => null,
            });
        }
        catch (Exception error) when (error is IOException or InputException or OperationCanceledException)
        {
            // The command itself will say what is wrong.
            return [];
        }
    }

    private static string Describe(JobStatus job) => $"{PlainText.Line(job.Name)}, {job.State.Word()}";
}
