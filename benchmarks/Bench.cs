using System.Diagnostics;
using System.Globalization;
using RenderFarm.Tests.Support;

namespace RenderFarm.Benchmarks;

internal sealed record Row(string Work, string Measured, string Target = "");

/// <summary>What a whole process took, start-up included.</summary>
internal sealed record Usage(double WallSeconds, double CpuSeconds, double PeakMegabytes);

/// <summary>A freshly published executable, a scratch folder, and a way to time programs in it.</summary>
internal sealed class Bench : IDisposable
{
    private const int Rounds = 3;

    public Bench()
    {
        Executable = Path.GetFullPath("artifacts/cli/renderfarm");
        Run(["dotnet", "publish", Path.GetFullPath("src/Cli"), "-c", "Release", "-o", Path.GetDirectoryName(Executable)!]);
        Scenes = new Scenes(Folder);
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("renderfarm-bench-").FullName;

    public string Executable { get; }

    public Scenes Scenes { get; }

    /// <summary>Measures things in turn, several times over, so that all meet the same load; gives the median of each.</summary>
    public static double[] Medians(params Func<double>[] measurements)
    {
        double[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(measurements, measure => measure()))];
        return [.. measurements.Select((_, i) => rounds.Select(round => round[i]).Order().ElementAt(Rounds / 2))];
    }

    /// <param name="vectorBits">Holds the runtime to a vector width.</param>
    public Usage Render(string scene, int threads = 1, string output = "out.wav", int? vectorBits = null) =>
        Run([Executable, "render", scene, "-o", output, "--threads", $"{threads}"], vectorBits);

    public Usage Run(string[] command, int? vectorBits = null)
    {
        Dictionary<string, string?> environment = [];
        if (vectorBits is not null)
        {
            environment["DOTNET_PreferredVectorBitWidth"] = $"{vectorBits}";
        }

        var clock = Stopwatch.StartNew();
        (int status, string output, string errors) =
            ChildProcess.Run(["/usr/bin/time", "-f", "\n%U %S %M", .. command], Folder, environment);
        if (status != 0)
        {
            throw new InvalidOperationException($"{command[0]} failed: {output}{errors}");
        }

        double[] figures =
            Array.ConvertAll(errors.TrimEnd().Split('\n')[^1].Split(' '), figure => double.Parse(figure, CultureInfo.InvariantCulture));
        return new Usage(clock.Elapsed.TotalSeconds, figures[0] + figures[1], figures[2] / 1024);
    }

    public bool SameBytes(string first, string second) =>
        File.ReadAllBytes(Path.Combine(Folder, first)).AsSpan().SequenceEqual(File.ReadAllBytes(Path.Combine(Folder, second)));

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
