using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace RenderFarm.Formats.Tests.Meshes;

/// <summary>Makes a glTF file. It starts as one triangle, whose positions are accessor 0 and whose indices are accessor 1.</summary>
internal sealed class GltfBuilder
{
    private readonly List<byte> _buffer = [];
    private readonly JsonObject _root = JsonNode.Parse("""
        {
          "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}], "bufferViews": [], "accessors": [],
          "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}]
        }
        """)!.AsObject();

    public GltfBuilder() => Accessor<float>("VEC3", [0, 0, 0, 1, 0, 0, 0, 2, 0]).Accessor<ushort>("SCALAR", [0, 1, 2]);

    public byte[] Buffer => [.. _buffer];

    /// <summary>Sets members of the root. Single quotes stand for double ones.</summary>
    public GltfBuilder With(string members) => Merge(_root, members);

    /// <summary>Adds an accessor and a buffer view, which have the same number.</summary>
    public GltfBuilder Accessor<T>(string type, T[] values, string members = "")
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values.AsSpan());
        JsonArray views = _root["bufferViews"]!.AsArray();
        var accessor = new JsonObject
        {
            ["bufferView"] = views.Count,
            ["componentType"] = values[0] switch { byte => 5121, short => 5122, ushort => 5123, uint => 5125, _ => 5126 },
            ["count"] = values.Length / (type == "SCALAR" ? 1 : type[^1] - '0'),
            ["type"] = type,
        };
        views.Add(new JsonObject { ["buffer"] = 0, ["byteOffset"] = _buffer.Count, ["byteLength"] = bytes.Length });
        _root["accessors"]!.AsArray().Add(accessor);
        _buffer.AddRange(bytes);
        _buffer.AddRange(new byte[-bytes.Length & 3]);
        return Merge(accessor, members);
    }

    public GltfBuilder Primitive(int positions, string members = "") =>
        With($"'meshes': [{{'primitives': [{{'attributes': {{'POSITION': {positions}}}{(members == "" ? "" : ", ")}{members}}}]}}]");

    public string Gltf(string? uri = null) =>
        With($"'buffers': [{{'byteLength': {_buffer.Count}, 'uri': '{uri ?? $"data:;base64,{Convert.ToBase64String(Buffer)}"}'}}]")
            ._root.ToJsonString();

    public byte[] Glb()
    {
        string text = With($"'buffers': [{{'byteLength': {_buffer.Count}}}]")._root.ToJsonString();
        byte[] json = Encoding.UTF8.GetBytes(text.PadRight((text.Length + 3) & ~3));
        return
        [
            .. "glTF"u8, .. BitConverter.GetBytes(2), .. BitConverter.GetBytes(28 + json.Length + _buffer.Count),
            .. BitConverter.GetBytes(json.Length), .. "JSON"u8, .. json,
            .. BitConverter.GetBytes(_buffer.Count), .. "BIN\0"u8, .. _buffer,
        ];
    }

    private GltfBuilder Merge(JsonObject target, string members)
    {
        foreach ((string key, JsonNode? value) in JsonNode.Parse($"{{{members.Replace('\'', '"')}}}")!.AsObject())
        {
            target[key] = value?.DeepClone();
        }

        return this;
    }
}
