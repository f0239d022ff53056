using System.CommandLine;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Palettes;

internal sealed class LogPalette
{
    private static readonly string[] Levels = ["debug", "info", "warn", "error"];

    private readonly Option<string?> _address = PaletteHost.AnyMember();
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Option<int?> _count = CommonOptions.Whole(
        "--lines", "N", 0, FarmLimits.LogLines, $"How many past lines to show. Default: {LineFollower.UsualBacklog}.");
    private readonly Option<string?> _level = new("--level", "-l")
    {
        Description = "Only lines of this level or worse.",
        HelpName = "LEVEL",
    };
    private readonly Option<string?> _text = new("--pattern", "-p") { Description = "Only lines that hold this text.", HelpName = "TEXT" };

    private LogPalette()
    {
        _count.Aliases.Add("-n");
        _level.AcceptOnlyFromAmong([.. Levels, "warning"]);
    }

    public static Command Create(PaletteHost host)
    {
        (LogPalette peek, LogPalette tail) = (new(), new());
        return new Command("log", "The log of any member.")
        {
            host.Once(peek.Command("peek", "Show the latest lines of a member's log."), async (call, farm, cancel) =>
                peek.Follower(call).PrintBacklog(await farm.LogAsync(call.GetValue(peek._address), after: null, cancel))),
            host.Following(tail.Command("tail", "Follow a member's log."), (call, farm, cancel) =>
                tail.Follower(call).FollowAsync(after => farm.LogAsync(call.GetValue(tail._address), after, cancel), cancel)),
        };
    }

    private Command Command(string name, string description) => new(name, description) { _address, _count, _level, _text, _json };

    private LineFollower Follower(ParseResult call) =>
        new(call.GetValue(_json), call.GetValue(_count) ?? LineFollower.UsualBacklog, line => IsWanted(line, call));

    private bool IsWanted(LogLine line, ParseResult call) =>
        Array.IndexOf(Levels, line.Level) >= Array.IndexOf(Levels, call.GetValue(_level)?.Replace("warning", "warn"))
        && line.Message.Contains(call.GetValue(_text) ?? "", StringComparison.OrdinalIgnoreCase);
}
