using System.Diagnostics;

namespace RenderFarm.Cli.Tests;

internal sealed record Outcome(int Status, string Output, string Errors);

/// <summary>Runs the real program.</summary>
internal static class Executable
{
    public static Process Start(TempFolder folder, params string[] arguments) => Process.Start(Call(folder, arguments))!;

    public static ProcessStartInfo Call(TempFolder folder, params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "renderfarm.dll"), .. arguments])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    public static async Task<Outcome> RunAsync(TempFolder folder, params string[] arguments)
    {
        using Process process = Start(folder, arguments);
        return await FinishAsync(process);
    }

    public static async Task<Outcome> FinishAsync(Process process)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        using CancellationTokenRegistration _ = patience.Token.Register(process.Kill);
        string[] texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new Outcome(process.ExitCode, texts[0].ReplaceLineEndings("\n"), texts[1].ReplaceLineEndings("\n"));
    }
}
