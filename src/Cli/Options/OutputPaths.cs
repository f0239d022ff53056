using System.Text;
using RenderFarm.Cli.Invocation;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Options;

internal static class OutputPaths
{
    /// <summary>
    /// Where each scene of <see cref="SceneArguments.Expand"/> goes: where -o says, or under the scene's name in a folder.
    /// </summary>
    /// <param name="arguments">The scenes as they were typed.</param>
    /// <param name="output">The -o option; null for the current folder.</param>
    public static Destination[] For(string[] arguments, string? output)
    {
        string[] scenes = SceneArguments.Expand(arguments);
        bool several = arguments.Length > 1 || Directory.Exists(arguments[0]);
        if (output is not null && !several && !Directory.Exists(output) && !Path.EndsInDirectorySeparator(output))
        {
            return [new Destination(output, output)];
        }

        if (output is not null && !Directory.Exists(output) && (File.Exists(output) || IsAudio(output)))
        {
            throw new InputException($"-o {output}: with several scenes this must be a folder, not a file.");
        }

        string[] paths = Array.ConvertAll(scenes, scene => Path.Combine(output ?? "", Path.GetFileNameWithoutExtension(scene) + ".wav"));
        return paths.Zip(scenes).GroupBy(pair => pair.First, pair => pair.Second).FirstOrDefault(same => same.Count() > 1) is { } clash
            ? throw new InputException($"{string.Join(" and ", clash.Take(2))} would both be written to {clash.Key}; rename one.")
            : Array.ConvertAll(paths, path => new Destination(path, output is null || several ? path[..^".wav".Length] : output));
    }

    /// <summary>Checks the name of one output, so that WAV data never hides under another format's name.</summary>
    public static string One(string output) => IsWav(output)
        ? output
        : throw new InputException($"-o {output}: the result is a WAV file; end its name with .wav, or a folder's with a slash.");

    public static void RequireDifferent(string output, string input)
    {
        if (Path.GetFullPath(output) == Path.GetFullPath(input))
        {
            throw new InputException($"-o {output}: this is what is being read, so the result cannot replace it; name another.");
        }
    }

    /// <summary>Writes a picture or a page, which appears only when it is whole.</summary>
    public static void WriteText(string path, string extension, Func<string> text)
    {
        if (!Path.GetExtension(path).Equals(extension, StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{path}: this is written as {extension[1..].ToUpperInvariant()}; end its name with {extension}.");
        }

        // A place that cannot be written is found out before the work, and nothing lies there while the work may be interrupted.
        Computation.Write(() => new PendingFile(path).Dispose());
        byte[] content = Encoding.UTF8.GetBytes(text());
        Computation.Write(() =>
        {
            using var file = new PendingFile(path);
            file.Stream.Write(content);
            file.Commit();
        });
    }

    public static bool IsFlac(string path) => Path.GetExtension(path).Equals(".flac", StringComparison.OrdinalIgnoreCase);

    public static bool IsAudio(string path) => IsWav(path) || IsFlac(path);

    private static bool IsWav(string path) => Path.GetExtension(path).ToLowerInvariant() is ".wav" or ".wave" or ".rf64";
}
