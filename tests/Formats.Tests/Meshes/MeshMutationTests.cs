using System.Text;
using RenderFarm.Formats.Meshes;

namespace RenderFarm.Formats.Tests.Meshes;

/// <summary>A damaged model gives sound faces or a clean error. Any other exception fails the test.</summary>
public class MeshMutationTests
{
    private const int Cases = 2000;

    private const string ObjText =
        "# units = cm\no hall\ng a b\nv 0 0 0\nv 1 0 0\nv 0 2,5 0\nv 1 1 1\nusemtl oak\nf 1/1 2 \\\n-1 3\nf 1 2 3\n";
    private const string StlText = $"solid a\n{StlTests.Facet}endsolid a\nsolid b\n{StlTests.Facet}endsolid b\n";

    private static GltfBuilder Gltf => new GltfBuilder()
        .Accessor<byte>("SCALAR", [1]).Accessor<float>("VEC3", [7, 8, 9])
        .Accessor<float>("VEC3", [1, 1, 1, 2, 0, 2, 3, 3, 0, 4, 4, 4], GltfTests.Sparse)
        .With("""
            'scene': 0, 'extensionsRequired': ['EXT_mesh_gpu_instancing'], 'materials': [{'name': 'oak'}],
            'meshes': [{'name': 'm', 'weights': [0], 'primitives': [
                {'attributes': {'POSITION': 0}, 'indices': 1, 'material': 0}, {'attributes': {'POSITION': 4}, 'mode': 5}]}],
            'nodes': [
                {'name': 'hall', 'children': [1, 2], 'rotation': [0, 1, 0, 0], 'scale': [1, -2, 1]},
                {'mesh': 0, 'matrix': [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 2, 3, 1]},
                {'mesh': 0, 'extensions': {'EXT_mesh_gpu_instancing': {'attributes': {'TRANSLATION': 0}}}}]
            """);

    [Theory]
    [InlineData("OBJ")]
    [InlineData("STL")]
    [InlineData("PLY")]
    [InlineData("PLY strips")]
    [InlineData("glTF")]
    public void Text(string format)
    {
        string text = format switch
        {
            "OBJ" => ObjText,
            "STL" => StlText,
            "PLY" => Encoding.ASCII.GetString(PlyTests.Layered("ascii", "int")),
            "PLY strips" => PlyTests.Square.Replace("face", "tristrips"),
            _ => Gltf.Gltf(),
        };

        Mutations.Of(text).AreReadOrRefused(Cases, damaged => IsSound(Models.Read(damaged)));
    }

    [Theory]
    [InlineData("OBJ")]
    [InlineData("STL")]
    [InlineData("PLY little-endian")]
    [InlineData("PLY big-endian")]
    [InlineData("GLB")]
    public void Bytes(string format)
    {
        byte[] bytes = format switch
        {
            "OBJ" => Encoding.Unicode.GetBytes(ObjText),
            "STL" => StlTests.Binary("solid", 3, 3),
            "PLY little-endian" => PlyTests.Layered("binary_little_endian", "int"),
            "PLY big-endian" => PlyTests.Layered("binary_big_endian", "double"),
            _ => Gltf.Glb(),
        };

        Mutations.Of(bytes).AreReadOrRefused(Cases, damaged => IsSound(Models.Read(damaged)));
    }

    private static void IsSound(MeshFile mesh)
    {
        Assert.NotEmpty(mesh.Faces);
        Assert.All(mesh.Faces, face => Assert.InRange(face.Corners.Length, 3, MeshLimits.MaxCorners));
        Assert.All(mesh.Faces.SelectMany(face => face.Corners), corner => Assert.True(double.IsFinite(corner.Length)));
        Assert.All(mesh.Warnings, warning => Assert.StartsWith("model:", warning));
    }
}
