using System.Numerics;
using System.Text.Json;
using RenderFarm.Acoustics.Geometry;
using SharpGLTF.Schema2;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>Gives accessors' values, sparse or quantised, once they are known to lie inside their buffers. Nothing is copied.</summary>
internal sealed class GltfAccessors(GltfDocument document)
{
    private readonly Dictionary<Accessor, IReadOnlyList<Vector3>> _vectors = [];
    private readonly JsonElement[] _json = document.Root.Items("accessors");

    public static Vec3 ToVec3(Vector3 vector) => new(vector.X, vector.Y, vector.Z);

    public IReadOnlyList<Vector3> Vectors(Accessor accessor) =>
        _vectors.TryGetValue(accessor, out IReadOnlyList<Vector3>? known)
            ? known
            : _vectors[accessor] = Read<Vector3>(accessor, DimensionType.VEC3, accessor.AsVector3Array);

    public IReadOnlyList<Vector4> Quaternions(Accessor accessor) => Read<Vector4>(accessor, DimensionType.VEC4, accessor.AsVector4Array);

    public IReadOnlyList<float> Scalars(Accessor accessor) => Read<float>(accessor, DimensionType.SCALAR, accessor.AsScalarArray);

    /// <summary>Read as floats, which are exact up to the limit on vertices, since the library has no sparse integers.</summary>
    public IEnumerable<int> Indices(Accessor accessor) => Scalars(accessor).Select(index => (int)index);

    private IReadOnlyList<T> Read<T>(Accessor accessor, DimensionType dimensions, Func<IReadOnlyList<T>> read)
    {
        string place = $"accessor {accessor.LogicalIndex}";
        return document.Checked(place, () => Defect(accessor, dimensions) is { } defect ? throw document.Problem(place, defect) : read());
    }

    /// <summary>The library would read short data as far as it goes, and say nothing.</summary>
    private string? Defect(Accessor accessor, DimensionType dimensions)
    {
        if (accessor.Dimensions != dimensions)
        {
            return $"it holds {accessor.Dimensions} where {dimensions} is needed; {ExportAgain}";
        }

        if (accessor.Count > MeshLimits.MaxVertices)
        {
            return TooManyVertices;
        }

        string? overrun = accessor.SourceBufferView is { } view
            ? Overrun(view, accessor.ByteOffset, accessor.Count, accessor.Format.ByteSize)
            : null;
        if (_json[accessor.LogicalIndex].Member("sparse") is { } sparse)
        {
            return overrun ?? SparseOverrun(accessor, sparse);
        }

        // By the format, an accessor without data is all zeros. In practice its data is in an extension.
        return accessor.SourceBufferView is null ? "it has no data, as with Draco; export the glTF file without compression." : overrun;
    }

    private static string? SparseOverrun(Accessor accessor, JsonElement sparse)
    {
        string? PartOverrun(JsonElement part, int size) => Overrun(
            accessor.LogicalParent.LogicalBufferViews[part.GetProperty("bufferView").GetInt32()],
            part.Member("byteOffset")?.GetInt32() ?? 0,
            sparse.GetProperty("count").GetInt32(),
            size);

        JsonElement indices = sparse.GetProperty("indices");
        int indexSize = (EncodingType)indices.GetProperty("componentType").GetInt32() switch
        {
            EncodingType.UNSIGNED_BYTE => 1,
            EncodingType.UNSIGNED_SHORT => 2,
            _ => 4,
        };
        return PartOverrun(indices, indexSize) ?? PartOverrun(sparse.GetProperty("values"), accessor.Format.ByteSize);
    }

    private static string? Overrun(BufferView view, int offset, int count, int size)
    {
        long end = offset + ((count - 1L) * Math.Max(view.ByteStride, size)) + size;
        return end > view.Content.Count ? $"it needs {end} bytes, and its buffer view has {view.Content.Count}; {ExportAgain}" : null;
    }
}
