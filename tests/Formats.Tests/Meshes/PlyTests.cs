using System.Text;
using RenderFarm.Formats.Meshes;
using static RenderFarm.Formats.Tests.Meshes.Models;

namespace RenderFarm.Formats.Tests.Meshes;

public class PlyTests
{
    internal const string Square = """
        ply
        format ascii 1.0
        element vertex 4
        property float x
        property float y
        property float z
        element face 1
        property list uchar int vertex_indices
        end_header
        0 0 0
        1 0 0
        1 2 0
        0 2 3
        4 0 1 2 3
        """;

    public static MatrixTheoryData<string, string> FormatsAndTypes { get; } = new(
        ["ascii", "binary_little_endian", "binary_big_endian"], ["char", "uint8", "short", "ushort", "int32", "uint", "float", "double"]);

    [Theory]
    [MemberData(nameof(FormatsAndTypes))]
    public void Any_encoding_type_and_order_gives_the_same_faces_and_layers(string format, string type)
    {
        MeshFile mesh = Read(Layered(format, type));

        Assert.Equal(["0 0 0, 1 0 0, 1 2 0, 0 2 3", "0 2 3, 1 2 0, 0 0 0"], mesh.Corners());
        Assert.Equal(["Tü:", "a:"], mesh.Names());
        Assert.Equal((UpAxis.Z, 0.01, 0), (mesh.Up, mesh.StatedUnitMetres, mesh.Warnings.Count));
    }

    [Fact]
    public void Strips_are_wound_one_way() => Assert.Equal(
        ["0 0 0, 1 0 0, 0 2 3", "0 2 3, 1 0 0, 1 2 0", "0 2 3, 1 2 0, 1 0 0"],
        Read(Square.Replace("face", "tristrips").Replace("4 0 1 2 3", "9 0 1 3 2 2 -1 3 2 1")).Corners());

    [Fact]
    public void Faces_past_the_count_get_a_warning() =>
        Assert.StartsWith("model: the data after all that the header counts", Assert.Single(Read(Square + "\n3 0 1 2").Warnings));

    [Theory]
    [InlineData("face 1", "face 0", "model: header: there are no faces in this file, which is a point cloud; reconstruct")]
    [InlineData("face 1", "face 1000001", "model: header: the mesh has over 1,000,000 triangles")]
    [InlineData("vertex 4", "vertex 99999999999", "model: header: the mesh has over 10,000,000 vertices")]
    [InlineData("face 1", "face 2", "model:14: the file ends before all that its header counts")]
    [InlineData("float z", "float w", "model: header: there must be one `vertex` element")]
    [InlineData("float z", "real z", "model:6: `real` is not a type of PLY")]
    [InlineData("1 2 0", "1 NaN 0", "model:12: `NaN` is not a coordinate")]
    [InlineData("1 2 0", "1 2 0 255", "model:12: the values on this line or the one before are not those")]
    [InlineData("4 0 1 2 3", "4 0 1 2 4", "model:14: `4` is none of the 4 vertices")]
    [InlineData("4 0 1 2 3", "2001 0", "model:14: a face has 2001 corners")]
    [InlineData("ascii", "binary_big_endian", "model: byte 198: the file ends before")]
    public void A_fault_is_refused_with_its_place(string good, string bad, string message) =>
        Assert.StartsWith(message, Problem(Square.Replace(good, bad)));

    /// <summary>Faces come before vertices, among elements and properties that are of no concern.</summary>
    internal static byte[] Layered(string format, string type)
    {
        string header = $"""
            ply
            format {format} 1.0
            comment units: cm
            element camera 1
            property list {type} {type} view
            element nothing 99999999999
            element face 2
            property {type} flags
            property list {type} {type} vertex_index
            property {type} layer_id
            element vertex 4
            property {type} z
            property {type} red
            property {type} x
            property {type} y
            element layer 2
            property list uchar uchar layer_name
            end_header

            """;
        int[][] rows = [[2, 7, 7], [9, 4, 0, 1, 2, 3, 1], [9, 3, 3, 2, 0, 0], [0, 9, 0, 0], [0, 9, 1, 0], [0, 9, 1, 2], [3, 9, 0, 2]];
        int[][] layers = [[1, 'a'], [2, 'T', 0xFC]];
        IEnumerable<byte> Row(int[] row, string type) => format == "ascii"
            ? Encoding.ASCII.GetBytes(string.Join(' ', row) + "\r\n")
            : row.SelectMany(value => format == "binary_big_endian" ? Bytes(value, type).Reverse() : Bytes(value, type));

        return [.. Encoding.ASCII.GetBytes(header), .. rows.SelectMany(row => Row(row, type)), .. layers.SelectMany(l => Row(l, "char"))];
    }

    private static IEnumerable<byte> Bytes(int value, string type) => type switch
    {
        "float" => BitConverter.GetBytes((float)value),
        "double" => BitConverter.GetBytes((double)value),
        _ => BitConverter.GetBytes(value).Take(type switch { "char" or "uint8" => 1, "short" or "ushort" => 2, _ => 4 }),
    };
}
