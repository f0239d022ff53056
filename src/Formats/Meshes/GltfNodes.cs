using System.Text.Json;
using RenderFarm.Acoustics.Geometry;
using SharpGLTF.Schema2;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>A node of a glTF scene, as its ancestors place and name it.</summary>
/// <param name="Names">Its own and its ancestors', the innermost first.</param>
internal sealed record PlacedNode(Node Node, JsonElement Json, AffineTransform Transform, string[] Names)
{
    public PlacedNode? Parent { get; init; }

    public string Place => $"node {Node.LogicalIndex}" + (Node.Name is { } name ? $" ({Quote(name)})" : "");
}

/// <summary>Walks the default scene of a glTF file.</summary>
internal static class GltfNodes
{
    /// <summary>Parents come before their children, in the file's order. There is no recursion, so any depth is safe.</summary>
    public static List<PlacedNode> Walk(GltfDocument document, ModelRoot model)
    {
        JsonElement[] json = document.Root.Items("nodes");
        var placed = new List<PlacedNode>();
        var seen = new HashSet<Node>();
        var pending = new Stack<(Node Node, PlacedNode? Parent)>();
        foreach (Node root in document.Checked("scene", () => Roots(document, model).Reverse().ToArray()))
        {
            pending.Push((root, null));
        }

        while (pending.TryPop(out (Node Node, PlacedNode? Parent) next))
        {
            (Node node, PlacedNode? parent) = next;
            string place = $"node {node.LogicalIndex}";
            if (!seen.Add(node))
            {
                throw document.Problem(place, $"it is in the scene twice, or is its own ancestor; {ExportAgain}");
            }

            AffineTransform local = document.Checked(place, () => LocalTransform(json[node.LogicalIndex]));
            string[] names = parent?.Names ?? [];
            if (FaceNameTable.Name(node.Name) is { } name)
            {
                names = [name, .. names.Take(MeshLimits.MaxGroups)];
            }

            AffineTransform world = parent?.Transform.After(local) ?? local;
            placed.Add(new PlacedNode(node, json[node.LogicalIndex], world, names) { Parent = parent });
            foreach (Node child in document.Checked(place, () => node.VisualChildren.Reverse().ToArray()))
            {
                pending.Push((child, placed[^1]));
            }
        }

        return placed;
    }

    public static int DefaultScene(GltfDocument document) => document.Root.Member("scene")?.GetInt32() ?? 0;

    /// <summary>Taken from the JSON, because the library rounds transforms to single precision.</summary>
    /// <param name="animated">Gives the value of a property that an animation has taken over.</param>
    public static AffineTransform LocalTransform(JsonElement node, Func<string, double[]?>? animated = null)
    {
        if (Numbers(node, "matrix", 16) is { } m)
        {
            return new AffineTransform(Vector(m, 0), Vector(m, 4), Vector(m, 8), Vector(m, 12));
        }

        double[] translation = animated?.Invoke("translation") ?? Numbers(node, "translation", 3) ?? [0, 0, 0];
        double[] rotation = animated?.Invoke("rotation") ?? Numbers(node, "rotation", 4) ?? [0, 0, 0, 1];
        double[] scale = animated?.Invoke("scale") ?? Numbers(node, "scale", 3) ?? [1, 1, 1];
        return AffineTransform.From(Vector(translation, 0), (Vector(rotation, 0), rotation[3]), Vector(scale, 0));
    }

    private static IEnumerable<Node> Roots(GltfDocument document, ModelRoot model) => model.LogicalScenes.Count > 0
        ? model.LogicalScenes[DefaultScene(document)].VisualChildren
        : model.LogicalNodes.Except(model.LogicalNodes.SelectMany(node => node.VisualChildren));

    private static Vec3 Vector(double[] numbers, int start) => new(numbers[start], numbers[start + 1], numbers[start + 2]);

    private static double[]? Numbers(JsonElement node, string name, int count) => node.Member(name) switch
    {
        null => null,
        { } list when list.GetArrayLength() == count => [.. list.EnumerateArray().Select(number => number.GetDouble())],
        _ => throw new JsonException($"`{name}` must have {count} numbers."),
    };
}
