using System.Diagnostics;

namespace RenderFarm.Tests.Support;

/// <summary>Other people's programs, as a second opinion on files.</summary>
internal static class Tools
{
    /// <summary>Runs a call in a folder and requires a clean success. Skips the test if the program is not installed.</summary>
    public static void Run(TempFolder folder, string call)
    {
        string[] words = call.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        bool installed = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .Any(path => File.Exists(Path.Combine(path, words[0])));
        Assert.SkipUnless(installed, $"Needs {words[0]} on the PATH.");

        var start = new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process tool = Process.Start(start)!;
        Task<string> errors = tool.StandardError.ReadToEndAsync();
        tool.StandardOutput.ReadToEnd();
        tool.WaitForExit();
        Assert.Equal((0, ""), (tool.ExitCode, errors.Result));
    }
}
