using System.Buffers.Binary;
using RenderFarm.Acoustics.Geometry;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>Reads binary STL: 80 bytes of any text, a count, and for each facet a normal, three vertices and two spare bytes.</summary>
internal static class BinaryStlReader
{
    private const int TitleBytes = 80;
    private const int HeaderBytes = TitleBytes + sizeof(uint);
    private const int VectorBytes = 3 * sizeof(float);
    private const int FacetBytes = (4 * VectorBytes) + sizeof(ushort);

    /// <summary>The format has no signature, and its title often starts as text STL does. The length is the surest sign.</summary>
    public static bool HasExactLength(ReadOnlySpan<byte> content) => IsWhole(content) && content.Length == StatedLength(content);

    /// <summary>Whether the first facets hold numbers of everyday size, as other binary data seldom does.</summary>
    public static bool HasPlausibleFacets(ReadOnlySpan<byte> content)
    {
        long stated = content.Length < HeaderBytes ? 0 : StatedCount(content);
        long count = Math.Min(Math.Min(stated == 0 ? long.MaxValue : stated, 16), (content.Length - HeaderBytes) / FacetBytes);
        bool hasExtent = false;
        for (int facet = 0; facet < count; facet++)
        {
            for (int corner = 0; corner < 3; corner++)
            {
                double length = Corner(content, facet, corner).Length;
                if (length is not (0 or (> 1e-20 and < 1e8)))
                {
                    return false;
                }

                hasExtent |= length > 1e-3;
            }
        }

        return hasExtent;
    }

    public static MeshFile Read(ReadOnlySpan<byte> content, string name)
    {
        var faces = new List<MeshFace>();
        var names = new FaceNames(null, []);
        ReadOnlySpan<byte> rest = content;

        // Whole files joined end to end are several solids.
        do
        {
            int count = FacetCount(rest, faces.Count, $"{name}: byte {content.Length - rest.Length + TitleBytes}");
            faces.EnsureCapacity(faces.Count + count);
            for (int facet = 0; facet < count; facet++)
            {
                Vec3[] corners = [Corner(rest, facet, 0), Corner(rest, facet, 1), Corner(rest, facet, 2)];
                if (Array.FindIndex(corners, corner => !Coordinates.IsValid(corner)) is >= 0 and var bad)
                {
                    throw new InputException($"{name}: facet {faces.Count + 1}: {Coordinates.Problem(corners[bad])}");
                }

                faces.Add(new MeshFace(corners, names));
            }

            rest = rest[(HeaderBytes + (count * FacetBytes))..];
        }
        while (IsWhole(rest) && HasPlausibleFacets(rest));

        if (faces is [])
        {
            throw new InputException($"{name}: {NoFaces}");
        }

        bool mayHoldFacets = rest.Length >= FacetBytes && rest.ContainsAnyExcept((byte)0);
        return new MeshFile(faces, UpAxis.Z, StatedUnit.Metres(MeshText.Decode(content[..TitleBytes])))
        {
            Warnings = mayHoldFacets
                ? [$"{name}: the {rest.Length} bytes after facet {faces.Count} are left out; if part of the room is missing, {ExportAgain}"]
                : [],
        };
    }

    private static long StatedCount(ReadOnlySpan<byte> content) => BinaryPrimitives.ReadUInt32LittleEndian(content[TitleBytes..]);

    private static long StatedLength(ReadOnlySpan<byte> content) => HeaderBytes + (StatedCount(content) * FacetBytes);

    private static bool IsWhole(ReadOnlySpan<byte> content) =>
        content.Length > HeaderBytes && StatedCount(content) > 0 && content.Length >= StatedLength(content);

    private static int FacetCount(ReadOnlySpan<byte> content, int facetsBefore, string place)
    {
        if (content.Length < HeaderBytes)
        {
            throw new InputException($"{place}: the file ends before the count of its facets, so it is cut short; {CopyAgain}");
        }

        // A program that writes to a pipe cannot go back to fill in the count.
        int present = (content.Length - HeaderBytes) / FacetBytes;
        long count = StatedCount(content) == 0 && HasPlausibleFacets(content) ? present : StatedCount(content);
        if (facetsBefore + count > MeshLimits.MaxTriangles)
        {
            throw new InputException($"{place}: {TooManyTriangles}");
        }

        return count <= present
            ? (int)count
            : throw new InputException($"{place}: the header counts {count} facets, but the file ends after {present}; {CopyAgain}");
    }

    private static Vec3 Corner(ReadOnlySpan<byte> content, int facet, int corner)
    {
        ReadOnlySpan<byte> bytes = content[(HeaderBytes + (facet * FacetBytes) + ((corner + 1) * VectorBytes))..];
        return new Vec3(
            BinaryPrimitives.ReadSingleLittleEndian(bytes),
            BinaryPrimitives.ReadSingleLittleEndian(bytes[4..]),
            BinaryPrimitives.ReadSingleLittleEndian(bytes[8..]));
    }
}
