using System.CommandLine;
using RenderFarm.Cli.Options;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Palettes;

/// <summary>A command that reads a member's log, with the options that choose among its lines.</summary>
internal sealed class LogQuery
{
    private static readonly string[] Levels = ["debug", "info", "warn", "error"];

    private readonly Option<string?> _address = PaletteHost.AnyMember();
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Option<int?> _count = CommonOptions.Whole(
        "--lines", "N", 0, FarmLimits.LogLines, $"How many past lines to show. Default: {LineFollower.DefaultBacklog}.");
    private readonly Option<string?> _level = new("--level", "-l")
    {
        Description = "Only lines of this level or worse.",
        HelpName = "LEVEL",
    };
    private readonly Option<string?> _text = new("--pattern", "-p") { Description = "Only lines that hold this text.", HelpName = "TEXT" };

    public LogQuery(string name, string description)
    {
        _count.Aliases.Add("-n");
        _level.AcceptOnlyFromAmong([.. Levels, "warning"]);
        Command = new Command(name, description) { _address, _count, _level, _text, _json };
    }

    public Command Command { get; }

    public string? Member(ParseResult call) => call.GetValue(_address);

    public LineFollower Follower(ParseResult call) =>
        new(call.GetValue(_json), call.GetValue(_count) ?? LineFollower.DefaultBacklog, line => IsWanted(line, call));

    private bool IsWanted(LogLine line, ParseResult call) =>
        Array.IndexOf(Levels, line.Level) >= Array.IndexOf(Levels, call.GetValue(_level)?.Replace("warning", "warn"))
        && line.Message.Contains(call.GetValue(_text) ?? "", StringComparison.OrdinalIgnoreCase);
}
