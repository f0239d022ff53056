namespace RenderFarm.Cli.Tests;

/// <summary>Runs the real program.</summary>
internal static class Executable
{
    /// <summary>Only turns a hang into a failure.</summary>
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(3);

    /// <summary>The words that start one of the programs which are built beside the tests.</summary>
    public static string[] Words(string program, params string[] arguments) =>
        ["dotnet", Path.Combine(AppContext.BaseDirectory, $"{program}.dll"), .. arguments];

    public static async Task<Outcome> RunAsync(TempFolder folder, params string[] arguments)
    {
        using var process = new ChildProcess(Words("renderfarm", arguments), folder.Root);
        return await FinishAsync(process);
    }

    public static Task<Outcome> FinishAsync(ChildProcess process) => process.Exit.WaitAsync(Limit, TestContext.Current.CancellationToken);
}
