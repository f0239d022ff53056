namespace RenderFarm.Formats.Meshes;

/// <summary>Reads a model by what is in it, whatever it is called.</summary>
internal static class MeshReader
{
    private const int ProbeBytes = 512;

    /// <param name="readFile">Gives the model, and any file that it refers to, by a name relative to the scene.</param>
    /// <exception cref="InputException">The file is no model, or is damaged or too large.</exception>
    public static MeshFile Read(string name, Func<string, byte[]> readFile)
    {
        byte[] content = readFile(name);
        if (BinaryStlReader.HasExactLength(content))
        {
            return BinaryStlReader.Read(content, name);
        }

        if (GltfDocument.IsGlb(content))
        {
            return GltfReader.Read(GltfDocument.FromGlb(content, name), readFile);
        }

        ReadOnlyMemory<byte> text = MeshText.Normalize(content);
        if (PlyReader.Matches(text.Span))
        {
            return PlyReader.Read(text, name);
        }

        if (MeshText.TrimPadding(text).IsEmpty)
        {
            throw new InputException($"{name}: this file is empty; {MeshProblems.CopyAgain}");
        }

        if (OtherFormats.Refusal(text.Span) is { } refusal)
        {
            throw new InputException($"{name}: {refusal}");
        }

        if (IsBinary(text))
        {
            return BinaryStlReader.HasPlausibleFacets(content) || TextStlReader.Matches(content)
                ? BinaryStlReader.Read(content, name)
                : throw new InputException($"{name}: this is a binary file of an unknown format; {MeshProblems.ExportKnownFormat}");
        }

        return GltfDocument.IsJson(text.Span) ? GltfReader.Read(GltfDocument.FromJson(text, name), readFile)
            : TextStlReader.Matches(text.Span) ? TextStlReader.Read(text, name)
            : ObjReader.Read(text, name);
    }

    private static bool IsBinary(ReadOnlyMemory<byte> text)
    {
        ReadOnlySpan<byte> bytes = MeshText.TrimPadding(text).Span;
        return bytes[..Math.Min(bytes.Length, ProbeBytes)].Contains((byte)0);
    }
}
