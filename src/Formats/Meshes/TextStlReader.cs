using System.Text;
using RenderFarm.Acoustics.Geometry;
using static RenderFarm.Formats.Meshes.MeshLimits;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>Reads text STL. A facet's front is given by the order of its vertices; stated normals are too often zero or stale.</summary>
internal sealed class TextStlReader
{
    private const string Keyword = "solid";

    private readonly TextScanner _text;
    private readonly List<MeshFace> _faces = [];
    private readonly List<Vec3> _corners = [];
    private readonly FaceNameTable _nameTable = new();
    private int _triangles;

    private TextStlReader(TextScanner text) => _text = text;

    public static bool Matches(ReadOnlySpan<byte> text)
    {
        text = text.TrimStart(" \t\r\n"u8);
        return text.Length >= Keyword.Length && Ascii.EqualsIgnoreCase(text[..Keyword.Length], Keyword);
    }

    public static MeshFile Read(ReadOnlyMemory<byte> text, string name)
    {
        var reader = new TextStlReader(new TextScanner(MeshText.TrimPadding(text), name));
        bool isComplete = reader.ReadSolids();
        return reader._faces is []
            ? throw new InputException($"{name}: {NoFaces}")
            : new MeshFile(reader._faces, UpAxis.Z)
            {
                Warnings = isComplete ? [] : [$"{name}:{reader._text.Line}: `endsolid` is missing, so facets may be too; {CopyAgain}"],
            };
    }

    private static bool Is(ReadOnlySpan<char> word, string keyword) => word.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    /// <returns>Whether the last solid was closed.</returns>
    private bool ReadSolids()
    {
        FaceNames names = _nameTable.Get(null);
        bool isClosed = false;
        while (_text.ReadWord() is { IsEmpty: false } word)
        {
            if (Is(word, "facet"))
            {
                ReadFacet(names);
                isClosed = false;
            }
            else if (word.StartsWith(Keyword, StringComparison.OrdinalIgnoreCase))
            {
                names = _nameTable.Get(null, FaceNameTable.Name(_text.ReadLine()));
                isClosed = false;
            }
            else if (word.StartsWith("end", StringComparison.OrdinalIgnoreCase) || Is(word, "color"))
            {
                isClosed = Is(word, "end") || word.StartsWith("endsolid", StringComparison.OrdinalIgnoreCase);
                _text.ReadLine();
            }
            else
            {
                throw _text.Problem($"{Quote(word)} stands where an STL file has `facet` or `endsolid`; {ExportAgain}");
            }
        }

        return isClosed;
    }

    private void ReadFacet(FaceNames names)
    {
        _corners.Clear();
        for (ReadOnlySpan<char> word = NextInFacet(); !Is(word, "endfacet"); word = NextInFacet())
        {
            if (Is(word, "vertex") && _corners.Count <= MaxCorners)
            {
                _corners.Add(new Vec3(Coordinate(), Coordinate(), Coordinate()));
            }
            else if (Is(word, "facet") || (_corners is not [] && !Is(word, "endloop") && !Is(word, "vertex")))
            {
                throw _text.Problem($"{Quote(word)} stands where a facet has `vertex`, `endloop` or `endfacet`; {ExportAgain}");
            }
        }

        if (_corners.Count is < 3 or > MaxCorners)
        {
            throw _text.Problem($"a facet has from 3 to {MaxCorners} vertices, and this one does not; {ExportAgain}");
        }

        _triangles += _corners.Count - 2;
        if (_triangles > MaxTriangles)
        {
            throw _text.Problem(TooManyTriangles);
        }

        _faces.Add(new MeshFace([.. _corners], names));
    }

    private ReadOnlySpan<char> NextInFacet() => _text.ReadWord() is { IsEmpty: false } word
        ? word
        : throw _text.Problem($"the file ends inside a facet, so it is cut short; {CopyAgain}");

    private double Coordinate()
    {
        ReadOnlySpan<char> word = NextInFacet();
        return Coordinates.TryParse(word, out double value) && Coordinates.IsValid(value)
            ? value
            : throw _text.Problem(NotACoordinate(word));
    }
}
