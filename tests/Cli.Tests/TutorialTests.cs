using System.Text.RegularExpressions;

namespace RenderFarm.Cli.Tests;

public sealed class TutorialTests : IDisposable
{
    /// <summary>Makes the script's arguments the command `renderfarm`.</summary>
    private const string Installed = """program=("$@"); renderfarm() { "${program[@]}" "$@"; }""";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Its_commands_run_without_a_warning_and_print_what_it_shows()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a POSIX shell.");
        string page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs/tutorial.md"));
        string[] Blocks(string language) =>
            [.. Regex.Matches(page, $"^```{language}\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)
                .Select(block => block.Groups[1].Value)];
        Directory.CreateSymbolicLink(_folder["examples"], Path.Combine(AppContext.BaseDirectory, "examples"));
        string script = _folder.Write("steps.sh", $"{Installed}\n{string.Concat(Blocks("sh"))}");

        using var shell = new ChildProcess(
            [Tools.Find("bash"), "-euo", "pipefail", script, .. Executable.Words("renderfarm")], _folder.Root);
        Outcome outcome = await Executable.FinishAsync(shell);

        Assert.Equal((0, ""), (outcome.Status, outcome.Errors));
        Assert.Equal(5, Blocks("text").Length);
        Assert.All(Blocks("text"), shown => Assert.Contains(shown, outcome.Output));
    }
}
