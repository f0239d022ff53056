using RenderFarm.Cli.Terminal;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Palettes;

/// <summary>Prints a member's log or cluster events as <c>tail -f</c> would.</summary>
/// <param name="backlog">How many lines from before the call to show.</param>
internal sealed class LineFollower(bool asJson, int backlog, Func<LogLine, bool> isWanted)
{
    public const int DefaultBacklog = 20;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(300);

    public void PrintBacklog(LogPage page) => Print(page.Lines.Where(isWanted).TakeLast(backlog));

    /// <summary>Goes on until it is cancelled, through the member's restarts too.</summary>
    /// <param name="read">Takes a cursor, or null at first.</param>
    public async Task<int> FollowAsync(Func<string?, Task<LogPage>> read, CancellationToken cancel)
    {
        LogPage page = await read(null);
        PrintBacklog(page);
        bool isAway = false;
        while (true)
        {
            try
            {
                page = await read(page.Cursor);
                isAway = false;
                if (page.Missed > 0)
                {
                    Output.Warning($"{page.Missed} line(s) came too fast, and are gone.");
                }

                Print(page.Lines.Where(isWanted));
            }
            catch (FarmRefusalException refusal) when (refusal.Code is ProblemCodes.NoSuchMember or ProblemCodes.MemberSilent)
            {
                if (!isAway)
                {
                    Output.Warning($"{page.Member} has gone; waiting for it to come back.");
                }

                isAway = true;
            }

            await Task.Delay(PollInterval, cancel);
        }
    }

    private void Print(IEnumerable<LogLine> lines)
    {
        foreach (LogLine line in lines)
        {
            Output.Result(asJson ? Output.JsonLine(line) : ServerLog.Format(line));
        }
    }
}
