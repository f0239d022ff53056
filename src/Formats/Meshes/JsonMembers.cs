using System.Text.Json;

namespace RenderFarm.Formats.Meshes;

/// <summary>Look-ups in JSON for members that may be missing.</summary>
internal static class JsonMembers
{
    public static JsonElement? Member(this JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement value)
            && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    /// <summary>Empty if the member is missing or is no array.</summary>
    public static JsonElement[] Items(this JsonElement parent, string name) =>
        parent.Member(name) is { ValueKind: JsonValueKind.Array } array ? [.. array.EnumerateArray()] : [];
}
