using System.Text;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Formats.Scenes;

/// <summary>One of the files that a scene is rendered to.</summary>
/// <param name="Path">Within the result's folder, with forward slashes. It is empty if the result is this one file.</param>
/// <param name="Output">The index of its output.</param>
/// <param name="Sources">The indices of the sources that it holds.</param>
public sealed record OutputFile(string Path, int Output, IReadOnlyList<int> Sources)
{
    private const int MaxNameBytes = 255;

    /// <summary>Windows takes these for devices, whatever follows their first dot.</summary>
    private static readonly HashSet<string> Devices = new(
        ["con", "prn", "aux", "nul", .. Enumerable.Range(0, 10).SelectMany(i => new[] { $"com{i}", $"lpt{i}" })],
        StringComparer.OrdinalIgnoreCase);

    /// <summary>In the order of the outputs, and within each in that of the sources.</summary>
    public static IReadOnlyList<OutputFile> AllOf(Scene scene) => [.. scene.AllOutputs.SelectMany((output, index) =>
    {
        HashSet<string>? names = output.Sources?.ToHashSet();
        int[] sources = [.. Enumerable.Range(0, scene.Sources.Count).Where(i => names?.Contains(scene.Sources[i].Name) ?? true)];
        string extension = output.Format.FileFormat == FileFormat.Flac ? ".flac" : ".wav";
        return output.EachSource
            ? sources.Select(i => new OutputFile($"{Escaped(output.Name)}/{Escaped(scene.Sources[i].Name)}{extension}", index, [i]))
            : [new OutputFile(output.Name == "" ? "" : Escaped(output.Name) + extension, index, sources)];
    })];

    /// <summary>Why some files cannot all be written to one folder, on any of the usual file systems; or null.</summary>
    public static string? FindClash(IReadOnlyList<OutputFile> files)
    {
        IEnumerable<string> folders =
            files.Where(file => file.Path.Contains('/')).DistinctBy(file => file.Output).Select(file => file.Path.Split('/')[0]);
        string[] paths = [.. files.Select(file => file.Path), .. folders];
        if (Array.Find(paths, path => path.Split('/').Any(name => Encoding.UTF8.GetByteCount(name) > MaxNameBytes)) is { } tooLong)
        {
            return $"`{tooLong}` is too long for a file's name; shorten the name of its output or its source.";
        }

        return paths.GroupBy(path => path, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } clash
            ? $"two results would be called `{clash.Key}`, letter case aside; rename an output or a source."
            : null;
    }

    /// <summary>Writes as %XX whatever would make a name more than one plain file name, or hide it.</summary>
    public static string Escaped(string name)
    {
        bool isDevice = Devices.Contains(name.Split('.')[0]);
        bool IsUnsafe(char c, int i) => "/\\:*?\"<>|%".Contains(c) || PlainText.Line($"{c}").Length > 1
            || (i == 0 && (c == '.' || isDevice))
            || (i == name.Length - 1 && c is '.' or ' ');
        static string Percent(char c) => string.Concat(Encoding.UTF8.GetBytes($"{c}").Select(value => $"%{value:X2}"));
        return string.Concat(name.Select((c, i) => IsUnsafe(c, i) ? Percent(c) : $"{c}"));
    }
}
