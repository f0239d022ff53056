using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>The JSON of a glTF 2 file, and the binary chunk that a GLB file carries with it.</summary>
internal sealed record GltfDocument(string Name, JsonElement Root, ArraySegment<byte>? BinaryChunk)
{
    private const int HeaderBytes = 12;
    private const int ChunkHeaderBytes = 8;

    public static bool IsGlb(ReadOnlySpan<byte> content) => content.StartsWith("glTF"u8);

    public static bool IsJson(ReadOnlySpan<byte> text) => text.TrimStart(" \t\r\n"u8) is [(byte)'{', ..];

    public static GltfDocument FromGlb(byte[] content, string name)
    {
        if (content.Length >= HeaderBytes && BinaryPrimitives.ReadUInt32LittleEndian(content.AsSpan(4)) is not 2 and var version)
        {
            throw WrongVersion(name, $"{version}.0");
        }

        ArraySegment<byte> json = Chunk(content, HeaderBytes, name);
        int next = json.Offset + json.Count;
        bool hasBinary = content.Length - next >= ChunkHeaderBytes && content.AsSpan(next + 4).StartsWith("BIN"u8);
        return FromJson(json, name) with { BinaryChunk = hasBinary ? Chunk(content, next, name) : default(ArraySegment<byte>?) };
    }

    public static GltfDocument FromJson(ReadOnlyMemory<byte> text, string name)
    {
        JsonElement root = Parse(MeshText.TrimPadding(text).Span, name);
        string? version = root.Member("asset")?.Member("version")?.GetRawText().Trim('"');
        if (version is null && root.Member("meshes")?.ValueKind != JsonValueKind.Object)
        {
            throw new InputException($"{name}: this is JSON, but not glTF, since it has no `asset.version`; {ExportKnownFormat}");
        }

        return version is ['2', ..] ? new GltfDocument(name, root, null) : throw WrongVersion(name, version ?? "1.0");
    }

    /// <param name="place">Such as "node 3", counted from 0 as the file does.</param>
    public InputException Problem(string place, string message, Exception? cause = null) => new($"{Name}: {place}: {message}", cause);

    /// <summary>Runs a step that meets unchecked data. The library reports bad data with exceptions of every kind.</summary>
    public T Checked<T>(string place, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw Problem(place, $"this is not valid glTF, as a value is of the wrong kind or refers to nothing; {ExportAgain}", error);
        }
    }

    public void Checked(string place, Action step) => Checked(place, () =>
    {
        step();
        return true;
    });

    private static InputException WrongVersion(string name, string version) =>
        new($"{name}: this is glTF {Shorten(version, 12)}; export the room as glTF 2.0.");

    private static ArraySegment<byte> Chunk(byte[] content, int offset, string name)
    {
        int room = content.Length - offset - ChunkHeaderBytes;
        return room >= 0 && BinaryPrimitives.ReadUInt32LittleEndian(content.AsSpan(offset)) is var length && length <= room
            ? new ArraySegment<byte>(content, offset + ChunkHeaderBytes, (int)length)
            : throw new InputException($"{name}: byte {offset}: the file ends inside this chunk, so it is cut short; {CopyAgain}");
    }

    private static JsonElement Parse(ReadOnlySpan<byte> text, string name)
    {
        var options = new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        try
        {
            return JsonElement.Parse(Utf8.IsValid(text) ? text : Encoding.UTF8.GetBytes(MeshText.Decode(text)), options);
        }
        catch (JsonException error)
        {
            string cause = $"the JSON is broken at byte {error.BytePositionInLine + 1} of this line";
            throw new InputException($"{name}:{error.LineNumber + 1}: {cause}; {CopyAgain}", error);
        }
    }
}
