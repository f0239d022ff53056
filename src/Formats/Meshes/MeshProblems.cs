using static RenderFarm.Formats.Meshes.MeshLimits;

namespace RenderFarm.Formats.Meshes;

/// <summary>The wording that the readers share. Each puts the file and the place in front.</summary>
internal static class MeshProblems
{
    public const string ExportAgain = "export the mesh again.";
    public const string ExportKnownFormat = "export the room as OBJ, glTF, PLY or STL.";
    public const string NoFaces = $"there are no faces in this file; {ExportKnownFormat}";
    public const string CopyAgain = "copy or export the file again.";

    private const string Simplify = "simplify it, and leave out detail under about half a metre, which reflects little.";
    private const int MaxQuoted = 40;

    public static string TooManyTriangles { get; } = $"the mesh has over {MaxTriangles:N0} triangles, which is the limit; {Simplify}";

    public static string TooManyVertices { get; } = $"the mesh has over {MaxVertices:N0} vertices, which is the limit; {Simplify}";

    public static string NotACoordinate(ReadOnlySpan<char> word) => $"{Quote(word)} is not a coordinate; {ExportAgain}";

    public static string Quote(ReadOnlySpan<char> text) => $"`{Shorten(text, MaxQuoted)}`";

    public static string Shorten(ReadOnlySpan<char> text, int maxLength)
    {
        if (text.Length <= maxLength)
        {
            return PlainText.Line(text.ToString());
        }

        int length = char.IsHighSurrogate(text[maxLength - 1]) ? maxLength - 1 : maxLength;
        return PlainText.Line(text[..length].ToString()) + "...";
    }
}
