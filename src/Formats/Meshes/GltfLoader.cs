using System.Globalization;
using System.Text.Json;
using SharpGLTF.Schema2;
using SharpGLTF.Validation;

namespace RenderFarm.Formats.Meshes;

/// <summary>
/// Hands SharpGLTF the part of a document that gives shape and names. It then opens no image, and a fault in textures,
/// animations or extensions cannot stop a room from being read.
/// </summary>
internal static class GltfLoader
{
    private static readonly string[] Sections = ["bufferViews", "accessors", "materials", "meshes", "nodes", "scenes"];

    public static ModelRoot Load(GltfDocument document, Func<string, byte[]> readFile)
    {
        ArraySegment<byte>[] buffers = [.. document.Root.Items("buffers").Select(new GltfBuffers(document, readFile).Read)];
        var context = ReadContext.Create(uri => buffers[int.Parse(uri, CultureInfo.InvariantCulture)]);

        // Strict checking refuses many real files over their normals or bounds. The reader checks what it uses.
        context.Validation = ValidationMode.Skip;
        try
        {
            return document.Checked("JSON", () => context.ReadTextSchema2(Geometry(document.Root, buffers, Sections)));
        }
        catch (InputException)
        {
            // The library does not say where it stopped, so the sections are added one by one.
            foreach ((int index, string section) in Sections.Index())
            {
                document.Checked(section, () => context.ReadTextSchema2(Geometry(document.Root, buffers, Sections[..(index + 1)])));
            }

            throw;
        }
    }

    private static MemoryStream Geometry(JsonElement root, ArraySegment<byte>[] buffers, string[] sections)
    {
        var json = new MemoryStream();
        using (var writer = new Utf8JsonWriter(json))
        {
            writer.WriteStartObject();
            writer.WritePropertyName("asset");
            writer.WriteRawValue("""{"version":"2.0"}""");
            WriteList(writer, "extensionsUsed", [GltfExtensions.Instancing, GltfExtensions.Quantization], writer.WriteStringValue);
            WriteList(writer, "extensionsRequired", [GltfExtensions.Quantization], writer.WriteStringValue);
            WriteList(writer, "buffers", [.. buffers.Index()], buffer => writer.WriteRawValue(
                $$"""{"uri":"{{buffer.Index}}","byteLength":{{buffer.Item.Count}}}"""));
            foreach (string section in sections)
            {
                WriteList(writer, section, root.Items(section), item => Copy(writer, item, section));
            }

            writer.WriteEndObject();
        }

        json.Position = 0;
        return json;
    }

    private static void WriteList<T>(Utf8JsonWriter writer, string name, T[] items, Action<T> write)
    {
        // The library refuses empty lists, which some programs write.
        if (items is not [])
        {
            writer.WriteStartArray(name);
            Array.ForEach(items, write);
            writer.WriteEndArray();
        }
    }

    private static void Copy(Utf8JsonWriter writer, JsonElement value, string parent)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            value.WriteTo(writer);
            return;
        }

        writer.WriteStartObject();
        foreach (JsonProperty member in value.EnumerateObject().Where(member => IsNeeded(member, parent)))
        {
            if (member.Value.ValueKind == JsonValueKind.Array)
            {
                WriteList(writer, member.Name, [.. member.Value.EnumerateArray()], item => Copy(writer, item, member.Name));
            }
            else
            {
                writer.WritePropertyName(member.Name);
                Copy(writer, member.Value, member.Name);
            }
        }

        writer.WriteEndObject();
    }

    private static bool IsNeeded(JsonProperty member, string parent) => member.Value.ValueKind != JsonValueKind.Null && parent switch
    {
        "materials" => member.Name == "name",
        "meshes" => member.Name is "name" or "primitives",
        "nodes" => member.Name is "name" or "children" or "mesh" or "extensions",
        "attributes" => member.Name is "POSITION" or "TRANSLATION" or "ROTATION" or "SCALE",
        "extensions" => member.Name == GltfExtensions.Instancing,
        _ => member.Name is not ("extras" or "extensions" or "targets" or "min" or "max"),
    };
}
