using System.Text;
using RenderFarm.Formats.Meshes;
using static RenderFarm.Formats.Tests.Meshes.Models;

namespace RenderFarm.Formats.Tests.Meshes;

public class StlTests
{
    internal const string Facet = "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1.5e0 0 0\nvertex 0 2 3\nendloop\nendfacet\n";

    private const string Triangle = "0 0 0, 1.5 0 0, 0 2 3";

    [Fact]
    public void Each_solid_of_a_text_file_names_its_facets()
    {
        MeshFile mesh = Read($"solid back wall\n{Facet}endsolid back wall\nSOLID\r\n{Facet.ToUpperInvariant().Replace('\n', ' ')}ENDSOLID");

        Assert.Equal([Triangle, Triangle], mesh.Corners());
        Assert.Equal([": back wall", ":"], mesh.Names());
        Assert.Equal((UpAxis.Z, 0), (mesh.Up, mesh.Warnings.Count));
    }

    [Fact]
    public void A_text_file_without_its_end_gets_a_warning() =>
        Assert.StartsWith("model:8: `endsolid` is missing", Assert.Single(Read($"solid\n{Facet}").Warnings));

    [Theory]
    [InlineData("vertex 0 2 3", "vertex 0 inf 3", "model:6: `inf` is not a coordinate")]
    [InlineData("vertex 0 2 3\n", "", "model:7: a facet has from 3 to 2000 vertices")]
    [InlineData("endloop\nendfacet\n", "", "model:6: the file ends inside a facet")]
    [InlineData("endfacet\n", Facet, "model:8: `facet` stands where")]
    public void A_fault_in_text_is_refused_with_its_line(string good, string bad, string message) =>
        Assert.StartsWith(message, Problem("solid\n" + Facet.Replace(good, bad)));

    [Theory]
    [InlineData("", 2, 0)]
    [InlineData("solid room", 2, 0)]
    [InlineData("solid room", 2, 7)]
    [InlineData("ply\n", 2, 0)]
    [InlineData("Exported", 2, 300)]
    [InlineData("Count left at zero", 0, 0)]
    public void A_binary_file_is_known_whatever_its_title_and_padding(string title, uint count, int padding)
    {
        MeshFile mesh = Read([.. Binary(title, count, 2), .. new byte[padding]]);

        Assert.Equal([Triangle, Triangle], mesh.Corners());
        Assert.Equal((UpAxis.Z, 0), (mesh.Up, mesh.Warnings.Count));
    }

    [Fact]
    public void Joined_binary_files_are_all_read() => Assert.Equal(5, Read([.. Binary("a", 2, 2), .. Binary("b", 3, 3)]).Faces.Count);

    [Fact]
    public void A_binary_title_may_state_the_unit() => Assert.Equal(0.001, Read(Binary("UNITS=mm", 1, 1)).StatedUnitMetres);

    [Fact]
    public void Facets_past_the_count_get_a_warning() =>
        Assert.StartsWith("model: the 50 bytes after facet 2 are left out", Assert.Single(Read(Binary("", 2, 3)).Warnings));

    [Theory]
    [InlineData(3, 3f, "model: byte 80: the header counts 3 facets, but the file ends after 2")]
    [InlineData(1_000_001, 3f, "model: byte 80: the mesh has over 1,000,000 triangles")]
    [InlineData(uint.MaxValue, 3f, "model: byte 80: the mesh has over 1,000,000 triangles")]
    [InlineData(2, float.NaN, "model: facet 1: `NaN` is not a coordinate")]
    public void A_fault_in_a_binary_file_is_refused_with_its_place(uint count, float z, string message) =>
        Assert.StartsWith(message, Problem(Binary("", count, 2, z)));

    internal static byte[] Binary(string title, uint count, int facets, float z = 3)
    {
        float[] numbers = [0, 0, 1, 0, 0, 0, 1.5f, 0, 0, 0, 2, z];
        byte[] facet = [.. numbers.SelectMany(BitConverter.GetBytes), 0, 0];
        byte[] header = [.. Encoding.ASCII.GetBytes(title.PadRight(80)), .. BitConverter.GetBytes(count)];
        return [.. header, .. Enumerable.Repeat(facet, facets).SelectMany(bytes => bytes)];
    }
}
