namespace RenderFarm.Tests.Support;

/// <summary>Other people's programs. A test that needs one which is not installed is skipped.</summary>
internal static class Tools
{
    /// <summary>The path of the first of these programs that is on the PATH.</summary>
    public static string Find(params string[] names)
    {
        string[] folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator);
        string? path = names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"Needs {names[0]} on the PATH.");
        return path;
    }

    /// <inheritdoc cref="Run(TempFolder, string[])"/>
    public static string Run(TempFolder folder, string call) => Run(folder, call.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Runs a call in a folder and requires a clean success.</summary>
    /// <returns>What it printed.</returns>
    public static string Run(TempFolder folder, string[] words)
    {
        Outcome outcome = ChildProcess.Run([Find(words[0]), .. words[1..]], folder.Root);
        Assert.Equal((0, ""), (outcome.Status, outcome.Errors));
        return outcome.Output;
    }
}
