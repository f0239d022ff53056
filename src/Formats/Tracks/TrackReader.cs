using RenderFarm.Formats.Meshes;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Tracks;

/// <summary>Reads recorded motion by what is in the file: a table, a motion-capture export, or an animated node of a glTF file.</summary>
internal static class TrackReader
{
    private const int MaxListed = 12;

    /// <param name="readFile">Gives the track, and any file that it refers to, by a name relative to the scene.</param>
    /// <exception cref="InputException">The file is no track, or the settings do not fit it.</exception>
    public static Track Read(string name, Func<string, byte[]> readFile, TrackSettings settings)
    {
        byte[] content = readFile(name);
        if (GltfDocument.IsGlb(content))
        {
            return GltfTrack.Read(GltfDocument.FromGlb(content, name), readFile, settings);
        }

        if (MeshText.Normalize(content) is var text && GltfDocument.IsJson(text.Span))
        {
            return text.Span.IndexOf("\"asset\""u8) >= 0
                ? GltfTrack.Read(GltfDocument.FromJson(text, name), readFile, settings)
                : throw new InputException($"{name}: this is JSON, but not glTF; save the track as CSV, or give it as `keyframes`.");
        }

        string[] lines = TextFile.Decode(content, name).Split('\n');
        TrackTable table = MotiveExport.Matches(lines) ? MotiveExport.Read(lines, name, settings)
            : ViconExport.Matches(lines) ? ViconExport.Read(lines, name, settings)
            : settings.Body is null ? PlainTrack.Read(new NumberTable(lines, name), name)
            : throw new InputException($"{name}: this is a plain table of one thing's motion, so `body` has no meaning; remove that.");
        return new TrackRows(table, settings, name).Read();
    }

    /// <summary>The name of what is to be followed. A subject's name before a colon may be left out.</summary>
    /// <param name="likely">Those that can be meant if the scene names none.</param>
    public static string Choose(string[] names, string[] likely, string? wanted, string file)
    {
        string[] matches = wanted is null ? likely
            : names.Contains(wanted) ? [wanted]
            : Array.FindAll(names, name => $":{name}".EndsWith($":{wanted}", StringComparison.OrdinalIgnoreCase));
        string problem = matches switch
        {
            [] when wanted is null || names is [] => "nothing in it moves; export it again with its motion.",
            [] => $"nothing in it is called `{wanted}`; {Spelling.Suggest(wanted, names)}",
            _ => $"it follows {Listed([.. matches.Select(name => $"`{name}`")])}; beside `file`, name one with `body`.",
        };
        return matches is [var only] ? only : throw new InputException(PlainText.Line($"{file}: {problem}"));
    }

    public static string Listed(string[] items) =>
        string.Join(", ", items.Take(MaxListed)) + (items.Length > MaxListed ? $" and {items.Length - MaxListed} more" : "");
}
