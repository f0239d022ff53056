using System.CommandLine;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;
using RenderFarm.Formats.Heads;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Cli.Options;

/// <summary>How the `hrtf` commands name, read and write sets.</summary>
internal static class SetOptions
{
    public static Argument<string> Set(string name = "SET", string role = "The set") =>
        new(name) { Description = $"{role}: kemar, structural, a .sofa file, or a folder or ZIP archive of WAV files." };

    public static Option<string> SetOutput() => CommonOptions.Output("A .sofa file, or a new folder for WAV files.");

    public static Option<int?> Rate(string description) =>
        CommonOptions.Whole("--rate", "HZ", SceneLimits.LowestSampleRate, SceneLimits.HighestSampleRate, description);

    public static HrirSet Open(string name)
    {
        using var files = new DiskSceneFiles(Environment.CurrentDirectory);
        return HrirSets.Open(name, files, Output.Warning);
    }

    /// <summary>Checks where a set is to go, before the work of making it.</summary>
    public static string Destination(string path, string from)
    {
        OutputPaths.RequireDifferent(path, from);
        if (Path.GetExtension(path).ToLowerInvariant() is ".wav" or ".zip" or ".mat" or ".nc")
        {
            throw new InputException($"-o {path}: a set is written as a .sofa file or as a folder; name one of those.");
        }

        HrirSets.RequireWriter(path);
        return path;
    }

    public static void Write(HrirSet set, string path)
    {
        Computation.Write(() => HrirSets.Write(set, path));
        Output.Result($"{path}: {set.Pairs.Count} directions at {set.SampleRate} Hz");
    }
}
