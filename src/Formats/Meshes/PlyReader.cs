using System.Runtime.InteropServices;
using RenderFarm.Acoustics.Geometry;
using static RenderFarm.Formats.Meshes.MeshLimits;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>Reads PLY. Elements may come in any order, so faces are kept as indices until the end.</summary>
internal sealed class PlyReader
{
    private const int NoLayer = -1;
    private const int StripEnd = -1;

    private readonly PlyValues _values;
    private readonly long _vertexCount;
    private readonly List<Vec3> _vertices = [];
    private readonly List<int> _indices = [];
    private readonly List<(int Corners, int Layer)> _faces = [];
    private readonly List<string?> _layers = [];
    private int _triangles;

    private PlyReader(PlyValues values, long vertexCount) => (_values, _vertexCount) = (values, vertexCount);

    private enum Role
    {
        None,
        X,
        Y,
        Z,
        Polygon,
        Strips,
        LayerId,
        LayerName,
    }

    public static bool Matches(ReadOnlySpan<byte> content) =>
        content.TrimStart(" \t\r\n"u8) is [(byte)'p' or (byte)'P', (byte)'l' or (byte)'L', (byte)'y' or (byte)'Y', <= (byte)' ', ..];

    public static MeshFile Read(ReadOnlyMemory<byte> content, string name)
    {
        var text = new TextScanner(content, name);
        var header = PlyHeader.Read(text);
        var reader = new PlyReader(PlyValues.After(header, text, content, name), CheckedVertexCount(header, name));
        foreach (PlyElement element in header.Elements.Where(element => element.Properties is not []))
        {
            reader.ReadElements(element);
        }

        if (reader._faces is [])
        {
            throw new InputException($"{name}: {NoFaces}");
        }

        return new MeshFile(reader.Faces(), UpAxis.Z, header.StatedUnitMetres)
        {
            Warnings = reader._values.HasMore
                ? [$"{name}: the data after all that the header counts is left out; if part of the room is missing, {ExportAgain}"]
                : [],
        };
    }

    private static Role[] RolesOf(PlyElement element) => [.. element.Properties.Select(property =>
        (element.Name, property.Name, IsList: property.LengthType is not null) switch
        {
            ("vertex", "x", false) => Role.X,
            ("vertex", "y", false) => Role.Y,
            ("vertex", "z", false) => Role.Z,
            ("face", "vertex_indices" or "vertex_index", true) => Role.Polygon,
            ("tristrips", "vertex_indices" or "vertex_index", true) => Role.Strips,

            // I-Simpa keeps its materials in layers.
            ("face" or "tristrips", "layer_id", false) => Role.LayerId,
            ("layer", "layer_name", true) => Role.LayerName,
            _ => Role.None,
        })];

    /// <summary>Refuses all that can be told from the header, before any data is read.</summary>
    private static long CheckedVertexCount(PlyHeader header, string name)
    {
        InputException Problem(string message) => new($"{name}: header: {message}");

        PlyElement[] surfaces = [.. header.Elements.Where(element => element is { Name: "face" or "tristrips", Count: > 0 })];
        if (surfaces is [])
        {
            throw Problem("there are no faces in this file, which is a point cloud; "
                + "reconstruct a surface from it, as MeshLab and CloudCompare can, and export that.");
        }

        if (surfaces.Any(element => !RolesOf(element).Any(role => role is Role.Polygon or Role.Strips)))
        {
            throw Problem($"the faces have no list called `vertex_indices`; {ExportAgain}");
        }

        if (surfaces.Sum(element => (double)element.Count) > MaxTriangles)
        {
            throw Problem(TooManyTriangles);
        }

        if (header.Elements.Where(element => element.Name == "vertex").ToArray() is not [var vertices]
            || new[] { Role.X, Role.Y, Role.Z }.Except(RolesOf(vertices)).Any())
        {
            throw Problem($"there must be one `vertex` element, with `x`, `y` and `z`; {ExportAgain}");
        }

        return vertices.Count <= MaxVertices ? vertices.Count : throw Problem(TooManyVertices);
    }

    private void ReadElements(PlyElement element)
    {
        Role[] roles = RolesOf(element);
        bool areVertices = element.Name == "vertex";
        for (long i = 0; i < element.Count; i++)
        {
            int firstFace = _faces.Count;
            (Vec3 point, int layer) = ReadProperties(element.Properties, roles);
            _values.EndElement();
            if (areVertices)
            {
                _vertices.Add(Coordinates.IsValid(point) ? point : throw _values.Problem(Coordinates.Problem(point)));
            }

            for (int face = firstFace; face < _faces.Count; face++)
            {
                _faces[face] = (_faces[face].Corners, layer);
            }
        }
    }

    private (Vec3 Point, int Layer) ReadProperties(List<PlyProperty> properties, Role[] roles)
    {
        Vec3 point = Vec3.Zero;
        int layer = NoLayer;
        for (int i = 0; i < roles.Length; i++)
        {
            TypeCode type = properties[i].Type;
            int length = properties[i].LengthType is { } lengthType ? ReadLength(lengthType) : 1;
            switch (roles[i])
            {
                case Role.X:
                    point = point with { X = _values.Read(type) };
                    break;
                case Role.Y:
                    point = point with { Y = _values.Read(type) };
                    break;
                case Role.Z:
                    point = point with { Z = _values.Read(type) };
                    break;
                case Role.Polygon:
                    ReadPolygon(type, length);
                    break;
                case Role.Strips:
                    ReadStrips(type, length);
                    break;
                case Role.LayerId:
                    layer = (int)_values.Read(type);
                    break;
                case Role.LayerName when _layers.Count < MaxTriangles:
                    _layers.Add(ReadName(type, length));
                    break;
                default:
                    Skip(type, length);
                    break;
            }
        }

        return (point, layer);
    }

    private int ReadLength(TypeCode type) =>
        _values.Read(type) is var length && length is >= 0 and <= int.MaxValue && double.IsInteger(length)
            ? (int)length
            : throw _values.Problem($"`{length}` is not the length of a list; {ExportAgain}");

    private void Skip(TypeCode type, int count)
    {
        for (int i = 0; i < count; i++)
        {
            _values.Skip(type);
        }
    }

    private string? ReadName(TypeCode type, int length)
    {
        var bytes = new byte[Math.Min(length, MaxNameLength)];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(int)_values.Read(type);
        }

        Skip(type, length - bytes.Length);
        return FaceNameTable.Name(MeshText.Decode(bytes).TrimEnd('\0'));
    }

    private void ReadPolygon(TypeCode type, int corners)
    {
        if (corners > MaxCorners)
        {
            throw _values.Problem($"a face has {corners} corners, over the limit of {MaxCorners}; export the mesh as triangles.");
        }

        // A point or a line has no area to reflect.
        if (corners < 3)
        {
            Skip(type, corners);
            return;
        }

        for (int i = 0; i < corners; i++)
        {
            _indices.Add(VertexIndex(_values.Read(type)));
        }

        AddFace(corners);
    }

    private void ReadStrips(TypeCode type, int length)
    {
        int left = length;
        IEnumerable<int> NextStrip()
        {
            while (left-- > 0 && _values.Read(type) is not StripEnd and var value)
            {
                yield return VertexIndex(value);
            }
        }

        while (left > 0)
        {
            foreach ((int a, int b, int c) in TriangleAssembler.Strip(NextStrip()))
            {
                _indices.AddRange(a, b, c);
                AddFace(3);
            }
        }
    }

    private int VertexIndex(double value) => value >= 0 && value < _vertexCount && double.IsInteger(value)
        ? (int)value
        : throw _values.Problem($"`{value}` is none of the {_vertexCount} vertices, which count from 0; {ExportAgain}");

    private void AddFace(int corners)
    {
        _triangles += corners - 2;
        if (_triangles > MaxTriangles)
        {
            throw _values.Problem(TooManyTriangles);
        }

        _faces.Add((corners, NoLayer));
    }

    private List<MeshFace> Faces()
    {
        var table = new FaceNameTable();
        FaceNames unnamed = table.Get(null);
        FaceNames[] layers = [.. _layers.Select(layer => table.Get(layer))];
        var faces = new List<MeshFace>(_faces.Count);
        ReadOnlySpan<int> indices = CollectionsMarshal.AsSpan(_indices);
        foreach ((int count, int layer) in _faces)
        {
            var corners = new Vec3[count];
            for (int i = 0; i < count; i++)
            {
                corners[i] = _vertices[indices[i]];
            }

            indices = indices[count..];
            faces.Add(new MeshFace(corners, layer >= 0 && layer < layers.Length ? layers[layer] : unnamed));
        }

        return faces;
    }
}
