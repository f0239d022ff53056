using RenderFarm.Formats.Meshes;
using static RenderFarm.Formats.Tests.Meshes.Models;

namespace RenderFarm.Formats.Tests.Meshes;

public class GltfTests
{
    internal const string Sparse =
        "'sparse': {'count': 1, 'indices': {'bufferView': 2, 'componentType': 5121}, 'values': {'bufferView': 3}}";

    private const string Triangle = "0 0 0, 1 0 0, 0 2 0";

    [Fact]
    public void Both_containers_are_read()
    {
        foreach (MeshFile mesh in new[] { Read(new GltfBuilder().Glb()), Read("\uFEFF" + new GltfBuilder().Gltf()) })
        {
            Assert.Equal([Triangle], mesh.Corners());
            Assert.Equal((UpAxis.Y, 0), (mesh.Up, mesh.Warnings.Count));
        }
    }

    [Theory]
    [InlineData("{'mesh': 0, 'translation': [5, 0, 0], 'rotation': [0, 0, 0.707, 0.707], 'scale': [3, 2, 1]}", "5 0 0, 5 3 0, 1 0 0")]
    [InlineData("{'children': [1], 'scale': [2, 2, 2]}, {'mesh': 0, 'matrix': [1,0,0,0, 0,0,1,0, 0,-1,0,0, 1,2,3,1]}",
        "2 4 6, 4 4 6, 2 4 10")]
    [InlineData("{'mesh': 0, 'translation': [5000000.001, 0, 0]}", "5000000.001 0 0, 5000001.001 0 0, 5000000.001 2 0")]
    [InlineData("{'mesh': 0, 'scale': [-1, 1, 1]}", "0 0 0, 0 2 0, -1 0 0")]
    [InlineData("{'children': [1], 'scale': [-1, 1, 1]}, {'mesh': 0, 'scale': [-1, 1, 1], 'children': []}", Triangle)]
    public void Nodes_place_their_meshes_and_fronts_stay_fronts(string nodes, string corners) =>
        Assert.Equal([corners], Read(new GltfBuilder().With($"'nodes': [{nodes}]").Glb()).Corners());

    [Fact]
    public void Faces_are_named_by_material_then_node_mesh_and_ancestors() => Assert.Equal(
        ["oak: left, leaf, doors", "oak: leaf, doors"],
        Read(new GltfBuilder().With("""
            'materials': [{'name': 'oak'}],
            'meshes': [{'name': 'leaf', 'primitives': [{'attributes': {'POSITION': 0}, 'material': 0}]}],
            'nodes': [{'name': 'doors', 'children': [1, 2]}, {'name': 'left', 'mesh': 0}, {'mesh': 0}]
            """).Glb()).Names());

    [Fact]
    public void Only_the_default_scene_is_read()
    {
        GltfBuilder file = new GltfBuilder().With("'nodes': [{'mesh': 0, 'scale': [2, 2, 2]}, {'mesh': 0}]");
        MeshFile mesh = Read(file.With("'scene': 1, 'scenes': [{'nodes': [0]}, {'nodes': [1]}]").Glb());

        Assert.Equal([Triangle], mesh.Corners());
        Assert.StartsWith("model: of its 2 scenes only the default, scene 1, is read", Assert.Single(mesh.Warnings));
        Assert.Equal(2, Read(file.With("'scene': null, 'scenes': null").Glb()).Faces.Count);
    }

    [Theory]
    [InlineData(5, "0 0 0, 1 0 0, 0 1 0", "0 1 0, 1 0 0, 1 1 0")]
    [InlineData(6, "0 0 0, 1 0 0, 0 1 0", "0 0 0, 0 1 0, 1 1 0")]
    public void Strips_and_fans_become_triangles(int mode, string first, string second) => Assert.Equal(
        [first, second],
        Read(new GltfBuilder().Accessor<float>("VEC3", [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0])
            .Primitive(2, $"'mode': {mode}").Glb()).Corners());

    [Theory]
    [InlineData("", "0 0 0, 1 0 0, 0 -32767 0")]
    [InlineData("'normalized': true", "0 0 0, 3E-05 0 0, 0 -1 0")]
    public void Positions_may_be_quantised(string members, string corners) => Assert.Equal(
        [corners],
        Read(new GltfBuilder().With("'extensionsRequired': ['KHR_mesh_quantization']")
            .Accessor<short>("VEC3", [0, 0, 0, 1, 0, 0, 0, -32767, 0], members).Primitive(2).Glb()).Corners());

    [Theory]
    [InlineData("", "1 1 1, 7 8 9, 3 3 3")]
    [InlineData(", 'bufferView': null", "0 0 0, 7 8 9, 0 0 0")]
    public void Positions_may_be_sparse(string members, string corners) => Assert.Equal(
        [corners],
        Read(new GltfBuilder().Accessor<byte>("SCALAR", [1]).Accessor<float>("VEC3", [7, 8, 9])
            .Accessor<float>("VEC3", [1, 1, 1, 2, 2, 2, 3, 3, 3], Sparse + members).Primitive(4).Glb()).Corners());

    [Fact]
    public void Indices_may_be_sparse() => Assert.Equal(
        ["0 0 0, 0 2 0, 1 0 0"],
        Read(new GltfBuilder().Accessor<byte>("SCALAR", [1]).Accessor<ushort>("SCALAR", [2])
            .Accessor<ushort>("SCALAR", [0, 0, 1], Sparse).Primitive(0, "'indices': 4").Glb()).Corners());

    [Theory]
    [InlineData(2)]
    [InlineData(300_000_000)]
    public void A_sparse_count_beyond_its_data_is_refused(int count) => Assert.StartsWith(
        "model: accessor 4:",
        Problem(new GltfBuilder().Accessor<byte>("SCALAR", [1]).Accessor<float>("VEC3", [7, 8, 9])
            .Accessor<float>("VEC3", new float[9], Sparse.Replace("'count': 1", $"'count': {count}")).Primitive(4).Glb()));

    [Fact]
    public void Instances_are_placed_inside_their_node() => Assert.Equal(
        ["0 0 10, 1 0 10, 0 2 10", "3 0 10, 2 0 10, 3 -2 10"],
        Read(new GltfBuilder().Accessor<float>("VEC3", [0, 0, 0, 3, 0, 0]).Accessor<float>("VEC4", [0, 0, 0, 1, 0, 0, 1, 0]).With("""
            'nodes': [{'mesh': 0, 'translation': [0, 0, 10],
                       'extensions': {'EXT_mesh_gpu_instancing': {'attributes': {'TRANSLATION': 2, 'ROTATION': 3}}}}]
            """).Glb()).Corners());

    [Fact]
    public void Instances_count_toward_the_limit_before_they_are_made() => Assert.StartsWith(
        "model: node 0: the mesh has over 1,000,000 triangles",
        Problem(new GltfBuilder().Accessor<float>("VEC3", [0, 0, 0], "'count': 2000000000")
            .With("'nodes': [{'mesh': 0, 'extensions': {'EXT_mesh_gpu_instancing': {'attributes': {'SCALE': 2}}}}]").Glb()));

    [Fact]
    public void Nodes_may_nest_to_any_depth()
    {
        IEnumerable<string> chain = Enumerable.Range(1, 30_000).Select(i => $"{{'name': 'n{i}', 'children': [{i}]}}, ");

        Assert.Equal([Triangle], Read(new GltfBuilder().With($"'nodes': [{string.Concat(chain)}{{'mesh': 0}}]").Glb()).Corners());
    }

    [Fact]
    public void Buffers_are_asked_for_beside_the_model_and_images_never()
    {
        GltfBuilder file = new GltfBuilder().With("""
            'images': [{'uri': 'missing.png'}], 'textures': [{'source': 7}], 'extensionsRequired': ['KHR_texture_basisu'],
            'materials': [{'alphaMode': 'odd', 'extensions': {'KHR_materials_unlit': {}}}]
            """);
        MemoryFiles files = new MemoryFiles().With("rooms/hall.gltf", file.Gltf("./hall%20data.bin"))
            .With("rooms/hall data.bin", file.Buffer);
        MeshFile mesh = MeshReader.Read("rooms/hall.gltf", files.ReadAllBytes);

        Assert.Equal([Triangle], mesh.Corners());
        Assert.Empty(mesh.Warnings);
        Assert.StartsWith("model: buffer 0: gone.bin: there is no such file", Problem(file.Gltf("gone.bin")));
    }

    [Theory]
    [InlineData("https://example.invalid/a.bin")]
    [InlineData("file:///a.bin")]
    [InlineData("/a.bin")]
    [InlineData("%2Fa.bin")]
    [InlineData("%5C%5Cshare%5Ca.bin")]
    [InlineData("C:/a.bin")]
    public void A_buffer_elsewhere_is_not_asked_for(string uri) =>
        Assert.StartsWith($"model: buffer 0: `{uri}` is not a relative file name", Problem(new GltfBuilder().Gltf(uri)));

    [Theory]
    [InlineData("'extensionsRequired': ['ACME_solids']", "model: the extension `ACME_solids` is not read")]
    [InlineData("'nodes': [{'mesh': 0, 'weights': [0.5]}]", "model: node 0: skins and morph targets are not applied")]
    public void What_could_change_the_shape_gets_a_warning(string members, string warning) =>
        Assert.StartsWith(warning, Assert.Single(Read(new GltfBuilder().With(members).Glb()).Warnings));

    [Theory]
    [InlineData("'extensionsRequired': ['KHR_draco_mesh_compression']", "compressed with Draco; export")]
    [InlineData("'extensionsRequired': ['EXT_meshopt_compression']", "compressed with meshopt; export")]
    [InlineData("'asset': {'version': '1.0'}", "model: this is glTF 1.0; export the room as glTF 2.0.")]
    [InlineData("'nodes': [{'mesh': 0, 'children': [0]}]", "model: node 0: it is in the scene twice, or is its own ancestor")]
    [InlineData("'nodes': [{'mesh': 4, 'name': 'wall'}]", "model: node 0 (`wall`): this is not valid glTF")]
    [InlineData("'nodes': [{'mesh': 'wall'}]", "model: nodes: this is not valid glTF")]
    [InlineData("'nodes': [{'mesh': 0, 'scale': [1e300, 1, 1]}]", "model: node 0: `1E+300` is not a coordinate")]
    [InlineData("'nodes': [{}]", "model: there are no faces")]
    public void A_fault_is_refused_with_its_place(string members, string message) =>
        Assert.Contains(message, Problem(new GltfBuilder().With(members).Glb()));

    [Fact]
    public void Data_out_of_range_is_refused()
    {
        static string Indexed(string members) =>
            Problem(new GltfBuilder().Accessor<uint>("SCALAR", [0, 1, 3], members).Primitive(0, "'indices': 2").Glb());

        Assert.StartsWith("model: node 0: `3` is none of the 3 vertices", Indexed(""));
        Assert.StartsWith("model: accessor 2: it needs 24 bytes, and its buffer view has 12", Indexed("'count': 6"));
        Assert.Contains("cut short", Problem(new GltfBuilder().Glb()[..^4]));
    }
}
