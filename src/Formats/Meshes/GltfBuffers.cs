using System.Text.Json;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>Gets a glTF file's buffers. A file beside it is only ever asked for by a relative name, so it can travel to a farm.</summary>
internal sealed class GltfBuffers(GltfDocument document, Func<string, byte[]> readFile)
{
    private const int MaxUriLength = 1_000;

    private readonly Dictionary<string, byte[]> _files = [];

    public ArraySegment<byte> Read(JsonElement buffer, int index)
    {
        string place = $"buffer {index}";
        string? uri = document.Checked(place, () => buffer.Member("uri")?.GetString());
        ArraySegment<byte> bytes = uri switch
        {
            null or "" => (index == 0 ? document.BinaryChunk : null)
                ?? throw document.Problem(place, $"it has neither a `uri` nor a binary chunk; {CopyAgain}"),
            _ when uri.StartsWith("data:", StringComparison.OrdinalIgnoreCase) => Embedded(uri, place),
            _ => External(uri, place),
        };

        long stated = document.Checked(place, () => buffer.Member("byteLength")?.GetInt64() ?? 0);
        return bytes.Count >= stated
            ? bytes
            : throw document.Problem(place, $"it has {bytes.Count} bytes of {stated}, so it is cut short; {CopyAgain}");
    }

    private byte[] Embedded(string uri, string place)
    {
        try
        {
            return Convert.FromBase64String(Uri.UnescapeDataString(uri.AsSpan(uri.IndexOf(',') + 1)));
        }
        catch (FormatException error)
        {
            throw document.Problem(place, $"its data is not valid Base64; {ExportAgain}", error);
        }
    }

    private byte[] External(string uri, string place)
    {
        string relative = Uri.UnescapeDataString(uri).Replace('\\', '/');
        if (relative.StartsWith('/') || relative.Contains(':') || relative.Any(char.IsControl) || relative.Length > MaxUriLength)
        {
            throw document.Problem(place, $"{Quote(uri)} is not a relative file name, and no URL or absolute path is opened; "
                + "put the file beside the model and name it so, or export the room as GLB.");
        }

        string folder = document.Name[..(document.Name.AsSpan().LastIndexOfAny('/', '\\') + 1)];
        string name = folder + (relative.StartsWith("./", StringComparison.Ordinal) ? relative.TrimStart('.').TrimStart('/') : relative);
        try
        {
            return _files.TryGetValue(name, out byte[]? bytes) ? bytes : _files[name] = readFile(name);
        }
        catch (InputException error)
        {
            throw document.Problem(place, $"{error.Message} A glTF file needs its buffers beside it; a GLB file holds them itself.", error);
        }
    }
}
