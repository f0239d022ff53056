using System.CommandLine;
using System.CommandLine.Completions;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Palettes;

/// <summary>What may come next on a line: a palette, a command, an option, or one of the farm's own jobs and members.</summary>
internal sealed class Completions(Command root, PaletteHost host)
{
    /// <summary>An argument or option whose value has this name in the help is completed with the farm's jobs.</summary>
    public const string JobKind = "JOB";

    /// <summary>The same for its members.</summary>
    public const string MemberKind = "HOST:PORT";

    private static readonly TimeSpan TimeoutWhileTyping = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TimeoutOnRequest = TimeSpan.FromSeconds(15);

    /// <summary>A farm that has kept the typing waiting is asked only on request, until it answers.</summary>
    private bool _isFarmSlow;

    /// <param name="before">The whole words that stand before the one being typed.</param>
    /// <param name="isRequested">The user has pressed Tab, and so will wait.</param>
    public async Task<IEnumerable<(string Word, string Meaning)>> ForAsync(string[] before, bool isRequested)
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
            return await WithNamesAsync(open.HelpName!, open.GetCompletions(CompletionContext.Empty).Select(item => (item.Label, "")));
        }

        IEnumerable<(string, string)> options = command.Options
            .Where(option => !Spellings(option).Intersect(before).Any())
            .Select(option => (Spellings(option).First(), option.Description!));
        return command.Arguments is [var argument] && before.Length == 2 ? await WithNamesAsync(argument.Name, options) : options;

        // The prompt keeps a menu once it has one, so no menu is better than one without the names.
        async Task<IEnumerable<(string, string)>> WithNamesAsync(string kind, IEnumerable<(string, string)> others) =>
            kind is JobKind or MemberKind ? (await NamesAsync(kind, isRequested))?.Concat(others) ?? [] : others;
    }

    private static IEnumerable<string> Spellings(Option option) => option.Aliases.Append(option.Name);

    /// <returns>Null if the farm is too slow.</returns>
    private async Task<IEnumerable<(string, string)>?> NamesAsync(string kind, bool isRequested)
    {
        if (_isFarmSlow && !isRequested)
        {
            return null;
        }

        using var timeout = new CancellationTokenSource(isRequested ? TimeoutOnRequest : TimeoutWhileTyping);
        _isFarmSlow = false;
        try
        {
            return await host.InSessionAsync<IEnumerable<(string, string)>>(async farm => kind == JobKind
                ? (await farm.OverviewAsync(jobs: 100, timeout.Token)).Jobs.Select(job => (job.Id, Describe(job)))
                : (await farm.ClusterAsync(member: null, timeout.Token)).Members.Select(member => (member.Address, member.Role)));
        }
        catch (OperationCanceledException)
        {
            _isFarmSlow = true;
            return null;
        }
        catch (Exception error) when (error is IOException or InputException)
        {
            // The command itself will say what is wrong.
            return [];
        }
    }

    private static string Describe(JobStatus job) => $"{PlainText.Line(job.Name)}, {job.State.Word()}";
}
