using System.Numerics;
using RenderFarm.Acoustics.Geometry;
using SharpGLTF.Schema2;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>Gives accessors' values, sparse or quantised, once they are known to lie inside their buffers. Nothing is copied.</summary>
internal sealed class GltfAccessors(GltfDocument document)
{
    private readonly Dictionary<Accessor, IReadOnlyList<Vector3>> _vectors = [];

    public static Vec3 ToVec3(Vector3 vector) => new(vector.X, vector.Y, vector.Z);

    public IReadOnlyList<Vector3> Vectors(Accessor accessor) =>
        _vectors.TryGetValue(accessor, out IReadOnlyList<Vector3>? known)
            ? known
            : _vectors[accessor] = Read<Vector3>(accessor, DimensionType.VEC3, accessor.AsVector3Array);

    public IReadOnlyList<Vector4> Quaternions(Accessor accessor) => Read<Vector4>(accessor, DimensionType.VEC4, accessor.AsVector4Array);

    /// <summary>Read as floats, which are exact up to the limit on vertices, since the library has no sparse integers.</summary>
    public IEnumerable<int> Indices(Accessor accessor) =>
        Read<float>(accessor, DimensionType.SCALAR, accessor.AsScalarArray).Select(index => (int)index);

    private IReadOnlyList<T> Read<T>(Accessor accessor, DimensionType dimensions, Func<IReadOnlyList<T>> read)
    {
        string place = $"accessor {accessor.LogicalIndex}";
        return document.Checked(place, () =>
        {
            if (accessor.Dimensions != dimensions)
            {
                throw document.Problem(place, $"it holds {accessor.Dimensions} where {dimensions} is needed; {ExportAgain}");
            }

            if (accessor.Count > MeshLimits.MaxVertices)
            {
                throw document.Problem(place, TooManyVertices);
            }

            if (accessor.SourceBufferView is not { } view)
            {
                // By the format these are all zeros. In practice the data is in an extension.
                return accessor.IsSparse
                    ? read()
                    : throw document.Problem(place, "it has no data, as with Draco; export the glTF file without compression.");
            }

            int size = accessor.Format.ByteSize;
            long end = accessor.ByteOffset + ((accessor.Count - 1L) * Math.Max(view.ByteStride, size)) + size;
            return end <= view.Content.Count
                ? read()
                : throw document.Problem(place, $"it needs {end} bytes, and its buffer view has {view.Content.Count}; {ExportAgain}");
        });
    }
}
