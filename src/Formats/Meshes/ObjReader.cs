using System.Globalization;
using System.Text;
using RenderFarm.Acoustics.Geometry;
using static RenderFarm.Formats.Meshes.MeshLimits;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>Reads the faces of a Wavefront OBJ file and their names. Its material library is about looks, so it is never opened.</summary>
internal sealed class ObjReader
{
    private const int MaxContinuedLength = 100_000;

    private readonly TextScanner _text;
    private readonly List<Vec3> _vertices = [];
    private readonly List<MeshFace> _faces = [];
    private readonly List<Vec3> _corners = [];
    private readonly FaceNameTable _nameTable = new();
    private int _triangles;
    private double? _unit;
    private bool _definesMaterials;
    private (int Count, int FirstLine) _freeForm;

    private string? _material;
    private string? _object;
    private string?[] _groups = [];
    private int _facesBeforeGroups;

    /// <summary>Null when a name has changed since the latest face.</summary>
    private FaceNames? _names;

    private ObjReader(TextScanner text) => _text = text;

    public static MeshFile Read(ReadOnlyMemory<byte> text, string name)
    {
        var reader = new ObjReader(new TextScanner(MeshText.TrimPadding(text), name));
        while (!reader._text.AtEnd)
        {
            reader.ReadStatement(reader.NextStatement());
        }

        return reader.Result(name);
    }

    private static ReadOnlySpan<char> NextWord(ref ReadOnlySpan<char> rest)
    {
        rest = rest.TrimStart();
        int length = 0;
        while (length < rest.Length && !char.IsWhiteSpace(rest[length]))
        {
            length++;
        }

        ReadOnlySpan<char> word = rest[..length];
        rest = rest[length..];
        return word;
    }

    private static ReadOnlySpan<char> WithoutComment(ReadOnlySpan<char> line) => line.IndexOf('#') is >= 0 and var at ? line[..at] : line;

    /// <summary>The format lists several groups on a line, but some programs write one name with spaces. Both are offered.</summary>
    private static string?[] GroupNames(ReadOnlySpan<char> text)
    {
        if (text.Trim() is "" or ['#', ..] || FaceNameTable.Name(text) is not { } whole)
        {
            return [];
        }

        string[] words = WithoutComment(whole).ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

        // These stand for no group.
        return [.. words.Prepend(whole).Where(group => group is not ("default" or "(null)"))];
    }

    private MeshFile Result(string name)
    {
        const string Remedy = "export the model as a polygon mesh, not as NURBS.";
        (int count, int line) = _freeForm;
        if (_faces is [])
        {
            throw new InputException(
                count > 0 ? $"{name}:{line}: there are no faces in this file, only free-form curves or surfaces; {Remedy}"
                : _vertices is not [] ? $"{name}: there are no faces in this file, only points or lines; export the room's surfaces."
                : _definesMaterials ? $"{name}: there are no faces in this file, which is a material library (MTL); name the OBJ file."
                : $"{name}: {NoFaces}");
        }

        return new MeshFile(_faces, UpAxis.Y, _unit)
        {
            Warnings = count > 0 ? [$"{name}:{line}: free-form curves and surfaces are left out ({count} in all); {Remedy}"] : [],
        };
    }

    /// <summary>A line, joined with those that a backslash continues it on.</summary>
    private ReadOnlySpan<char> NextStatement()
    {
        ReadOnlySpan<char> line = _text.ReadLine().Trim();
        if (!line.EndsWith('\\') || line.StartsWith('#'))
        {
            return line;
        }

        var joined = new StringBuilder();
        while (line.EndsWith('\\') && joined.Length + line.Length < MaxContinuedLength)
        {
            joined.Append(line[..^1]).Append(' ');
            line = _text.ReadLine().Trim();
        }

        return joined.Append(line).ToString().Trim();
    }

    private void ReadStatement(ReadOnlySpan<char> line)
    {
        ReadOnlySpan<char> rest = WithoutComment(line);
        if (rest.Contains('\0'))
        {
            throw _text.Problem($"there are null bytes here, so the file is damaged; {CopyAgain}");
        }

        // A name runs to the end of the line, since 3ds Max calls its materials "Material #25".
        switch (NextWord(ref rest))
        {
            case "v":
                ReadVertex(rest);
                break;
            case "f":
                ReadFace(rest);
                break;
            case "usemtl":
                // Blender writes these words for faces that have no material.
                _material = FaceNameTable.Name(line["usemtl".Length..]) is var material and not ("None" or "(null)") ? material : null;
                _names = null;
                break;
            case "g":
                _groups = GroupNames(line[1..]);
                _facesBeforeGroups = _faces.Count;
                _names = null;
                break;
            case "o":
                // Groups that already have faces belong to the object before.
                _groups = _faces.Count > _facesBeforeGroups ? [] : _groups;
                _object = FaceNameTable.Name(line[1..]);
                _names = null;
                break;
            case "curv" or "surf" or "bsp" or "bzp" or "cdc" or "cdp":
                _freeForm = (_freeForm.Count + 1, _freeForm.Count == 0 ? _text.Line : _freeForm.FirstLine);
                break;
            case "newmtl":
                _definesMaterials = true;
                break;
            case "":
                _unit ??= StatedUnit.Metres(line);
                break;
        }
    }

    private void ReadVertex(ReadOnlySpan<char> rest)
    {
        ReadOnlySpan<char> x = NextWord(ref rest);
        ReadOnlySpan<char> y = NextWord(ref rest);
        ReadOnlySpan<char> z = NextWord(ref rest);
        if (z.IsEmpty)
        {
            throw WrongCount();
        }

        if (_vertices.Count == MaxVertices)
        {
            throw _text.Problem(TooManyVertices);
        }

        _vertices.Add(new Vec3(Coordinate(x), Coordinate(y), Coordinate(z)));
    }

    private void ReadFace(ReadOnlySpan<char> rest)
    {
        _corners.Clear();
        while (_corners.Count <= MaxCorners && NextWord(ref rest) is { IsEmpty: false } word)
        {
            _corners.Add(Corner(word));
        }

        if (_corners.Count is < 3 or > MaxCorners)
        {
            throw WrongCount();
        }

        _triangles += _corners.Count - 2;
        if (_triangles > MaxTriangles)
        {
            throw _text.Problem(TooManyTriangles);
        }

        _names ??= _nameTable.Get(_material, _groups.Append(_object));
        _faces.Add(new MeshFace([.. _corners], _names));
    }

    private InputException WrongCount() =>
        _text.Problem($"a vertex has three coordinates and a face from 3 to {MaxCorners} corners; {ExportAgain}");

    private double Coordinate(ReadOnlySpan<char> word) =>
        Coordinates.TryParse(word, out double value) && Coordinates.IsValid(value) ? value : throw _text.Problem(NotACoordinate(word));

    /// <summary>"v", "v/vt", "v//vn" or "v/vt/vn", counted from 1, or backward from the latest.</summary>
    private Vec3 Corner(ReadOnlySpan<char> word)
    {
        ReadOnlySpan<char> digits = word.IndexOf('/') is >= 0 and var slash ? word[..slash] : word;
        return int.TryParse(digits, CultureInfo.InvariantCulture, out int number)
            && number != 0 && Math.Abs((long)number) <= _vertices.Count
            ? _vertices[number > 0 ? number - 1 : _vertices.Count + number]
            : throw _text.Problem($"{Quote(word)} is none of the {_vertices.Count} vertices so far; {ExportAgain}");
    }
}
