using System.Numerics;
using System.Text.Json;
using RenderFarm.Acoustics.Geometry;
using SharpGLTF.Schema2;
using static RenderFarm.Formats.Meshes.GltfAccessors;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>Reads the triangles of a glTF or GLB file's default scene, each where its node puts it.</summary>
internal sealed class GltfReader
{
    private readonly GltfDocument _document;
    private readonly GltfAccessors _accessors;
    private readonly FaceNameTable _nameTable = new();
    private readonly Dictionary<Mesh, (MeshPrimitive[] Primitives, long Triangles)> _surfaces = [];
    private readonly List<MeshFace> _faces = [];

    private GltfReader(GltfDocument document) => (_document, _accessors) = (document, new GltfAccessors(document));

    public static MeshFile Read(GltfDocument document, Func<string, byte[]> readFile)
    {
        string? extensionWarning = GltfExtensions.Check(document);
        ModelRoot model = GltfLoader.Load(document, readFile);
        var reader = new GltfReader(document);
        List<PlacedNode> nodes = reader.WithinLimit(GltfNodes.Walk(document, model));
        foreach (PlacedNode node in nodes)
        {
            document.Checked(node.Place, () => reader.AddFaces(node));
        }

        string?[] warnings = [extensionWarning, SceneWarning(document, model), PoseWarning(document, nodes)];
        return reader._faces is []
            ? throw new InputException($"{document.Name}: there are no faces in this file's default scene; export the room's surfaces.")
            : new MeshFile(reader._faces, UpAxis.Y) { Warnings = [.. warnings.OfType<string>()] };
    }

    private static string? SceneWarning(GltfDocument document, ModelRoot model) => model.LogicalScenes.Count > 1
        ? $"{document.Name}: of its {model.LogicalScenes.Count} scenes only the default, scene {GltfNodes.DefaultScene(document)}, "
            + "is read; if the room is in another, export that alone."
        : null;

    private static string? PoseWarning(GltfDocument document, List<PlacedNode> nodes)
    {
        static bool IsMorphed(JsonElement owner) => owner.Items("weights").Any(
            weight => weight.ValueKind == JsonValueKind.Number && weight.TryGetDouble(out double value) && value != 0);

        bool[] morphed = Array.ConvertAll(document.Root.Items("meshes"), IsMorphed);
        return nodes.Find(node => node.Json.Member("skin") is not null || IsMorphed(node.Json) || morphed[node.Node.Mesh.LogicalIndex])
            is { } posed
            ? $"{document.Name}: {posed.Place}: skins and morph targets are not applied; if the pose matters, apply them before exporting."
            : null;
    }

    private static int TriangleCount(MeshPrimitive primitive)
    {
        Accessor? positions = primitive.GetVertexAccessor("POSITION");
        int count = positions is null ? 0 : Math.Max((primitive.IndexAccessor ?? positions).Count, 0);
        return primitive.DrawPrimitiveType switch
        {
            PrimitiveType.TRIANGLES => count / 3,
            PrimitiveType.TRIANGLE_STRIP or PrimitiveType.TRIANGLE_FAN => Math.Max(count - 2, 0),
            PrimitiveType.POINTS or PrimitiveType.LINES or PrimitiveType.LINE_LOOP or PrimitiveType.LINE_STRIP => 0,
            var mode => throw new JsonException($"{mode} is not a mode."),
        };
    }

    private double TriangleCount(Node node) =>
        node.Mesh is null ? 0 : (double)Surfaces(node.Mesh).Triangles * Math.Max(node.GetGpuInstancing()?.Count ?? 1, 0);

    /// <summary>The nodes that have triangles. They are counted first, since a small file can repeat a mesh very often.</summary>
    private List<PlacedNode> WithinLimit(List<PlacedNode> nodes)
    {
        var drawn = new List<PlacedNode>();
        double total = 0;
        foreach (PlacedNode placed in nodes)
        {
            double count = _document.Checked(placed.Place, () => TriangleCount(placed.Node));
            total += count;
            if (total > MeshLimits.MaxTriangles)
            {
                throw _document.Problem(placed.Place, TooManyTriangles);
            }

            if (count > 0)
            {
                drawn.Add(placed);
            }
        }

        return drawn;
    }

    private (MeshPrimitive[] Primitives, long Triangles) Surfaces(Mesh mesh)
    {
        if (!_surfaces.TryGetValue(mesh, out (MeshPrimitive[] Primitives, long Triangles) surfaces))
        {
            MeshPrimitive[] primitives = [.. mesh.Primitives.Where(primitive => TriangleCount(primitive) > 0)];
            _surfaces[mesh] = surfaces = (primitives, primitives.Sum(primitive => (long)TriangleCount(primitive)));
        }

        return surfaces;
    }

    private void AddFaces(PlacedNode placed)
    {
        Mesh mesh = placed.Node.Mesh;
        string?[] groups = [FaceNameTable.Name(placed.Node.Name), FaceNameTable.Name(mesh.Name), .. placed.Names];
        AffineTransform[] transforms = Transforms(placed);
        foreach (MeshPrimitive primitive in Surfaces(mesh).Primitives)
        {
            FaceNames names = _nameTable.Get(FaceNameTable.Name(primitive.Material?.Name), groups);
            foreach ((Vec3 a, Vec3 b, Vec3 c) in Triangles(primitive, placed))
            {
                foreach (AffineTransform transform in transforms)
                {
                    // A mirror turns the winding round, so it is turned back to keep the front in front.
                    Vec3[] corners = transform.Mirrors ? [a, c, b] : [a, b, c];
                    Transform(corners, transform, placed);
                    _faces.Add(new MeshFace(corners, names));
                }
            }
        }
    }

    private void Transform(Vec3[] corners, AffineTransform transform, PlacedNode placed)
    {
        foreach (ref Vec3 corner in corners.AsSpan())
        {
            corner = transform.Apply(corner);
            if (!Coordinates.IsValid(corner))
            {
                throw _document.Problem(placed.Place, Coordinates.Problem(corner));
            }
        }
    }

    private IEnumerable<(Vec3 A, Vec3 B, Vec3 C)> Triangles(MeshPrimitive primitive, PlacedNode placed)
    {
        IReadOnlyList<Vector3> positions = _accessors.Vectors(primitive.GetVertexAccessor("POSITION"));
        int count = positions.Count;
        Vec3 Corner(int index) => (uint)index < count
            ? ToVec3(positions[index])
            : throw _document.Problem(placed.Place, $"`{index}` is none of the {count} vertices, which count from 0; {ExportAgain}");

        IEnumerable<int> indices = primitive.IndexAccessor is { } accessor ? _accessors.Indices(accessor) : Enumerable.Range(0, count);
        IEnumerable<(int A, int B, int C)> triangles = primitive.DrawPrimitiveType switch
        {
            PrimitiveType.TRIANGLE_STRIP => TriangleAssembler.Strip(indices),
            PrimitiveType.TRIANGLE_FAN => TriangleAssembler.Fan(indices),
            _ => TriangleAssembler.List(indices),
        };
        return triangles.Select(triangle => (Corner(triangle.A), Corner(triangle.B), Corner(triangle.C)));
    }

    private AffineTransform[] Transforms(PlacedNode placed)
    {
        if (placed.Node.GetGpuInstancing() is not { } instancing)
        {
            return [placed.Transform];
        }

        IReadOnlyList<Vector3>? translations = instancing.GetAccessor("TRANSLATION") is { } t ? _accessors.Vectors(t) : null;
        IReadOnlyList<Vector4>? rotations = instancing.GetAccessor("ROTATION") is { } r ? _accessors.Quaternions(r) : null;
        IReadOnlyList<Vector3>? scales = instancing.GetAccessor("SCALE") is { } s ? _accessors.Vectors(s) : null;
        var transforms = new AffineTransform[instancing.Count];
        for (int i = 0; i < transforms.Length; i++)
        {
            Vec3 translation = ToVec3(translations?[i] ?? Vector3.Zero);
            Vector4 rotation = rotations?[i] ?? Vector4.UnitW;
            Vec3 scale = ToVec3(scales?[i] ?? Vector3.One);
            transforms[i] = placed.Transform.After(AffineTransform.From(translation, (ToVec3(rotation.AsVector3()), rotation.W), scale));
        }

        return transforms;
    }
}
