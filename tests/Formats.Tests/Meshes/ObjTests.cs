using System.Text;
using RenderFarm.Formats.Meshes;
using static RenderFarm.Formats.Tests.Meshes.Models;

namespace RenderFarm.Formats.Tests.Meshes;

public class ObjTests
{
    private const string Points = "v 0 0 0\nv 1 0 0\nv 0 2 0\n";
    private const string Face = "f 1 2 3\n";

    [Fact]
    public void Faces_keep_their_corners_in_every_spelling()
    {
        MeshFile mesh = Read(
            "mtllib missing.mtl\nv 0 0 0 1 1 1\nv\t1,5 0 0\nv 0\u00a02e0 0 # note\nv 0 0 3\nf 1/1 2//1 \\\n-2/1/1 -1\nl 1 2\0\0");

        Assert.Equal(["0 0 0, 1.5 0 0, 0 2 0, 0 0 3"], mesh.Corners());
        Assert.Equal((UpAxis.Y, null, 0), (mesh.Up, mesh.StatedUnitMetres, mesh.Warnings.Count));
    }

    [Fact]
    public void Faces_are_named_by_material_then_groups_then_object()
    {
        MeshFile mesh = Read(
            $"{Points}g default\n{Face}o hall\ng Stage left\nusemtl Material #25\n{Face}usemtl None\n{Face}o foyer\n{Face}"
            + $"g seats\no hall\n{Face}g Stage left\n{Face}");

        Assert.Equal(
            [":", "Material #25: Stage left, Stage, left, hall", ": Stage left, Stage, left, hall", ": foyer", ": seats, hall"],
            mesh.Names()[..5]);
        Assert.Same(mesh.Faces[2].Names, mesh.Faces[5].Names);
    }

    [Theory]
    [InlineData(65001, true, "\n")]
    [InlineData(65001, false, "\r")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1200, false, "\n")]
    [InlineData(1201, true, "\n")]
    [InlineData(1252, false, "\r\n")]
    public void Any_usual_encoding_and_line_end_will_do(int codePage, bool marked, string lineEnd)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] Encode(string text) => [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.Replace("\n", lineEnd))];

        Assert.Equal(["Tür–süd:"], Read(Encode($"{Points}# café\nusemtl Tür–süd\n{Face}")).Names());
        Assert.StartsWith("model:4: `9` is none", Problem(Encode($"{Points}f 1 2 9\n")));
    }

    [Theory]
    [InlineData("File units = centimeters", 0.01)]
    [InlineData("Units: mm", 0.001)]
    [InlineData("units are in inches", 0.0254)]
    [InlineData("This file uses feet as units for non-parametric coordinates.", 0.3048)]
    [InlineData("File units = meters", 1.0)]
    [InlineData("A kitchen unit in the corner", null)]
    public void A_comment_may_state_the_unit(string comment, double? metres) =>
        Assert.Equal(metres, Read($"# {comment}\n{Points}{Face}").StatedUnitMetres);

    [Fact]
    public void Free_form_surfaces_are_not_dropped_in_silence()
    {
        const string Surface = "cstype bspline\nsurf 0 1 0 1 1 2 3\nend\n";

        Assert.StartsWith(
            "model:6: free-form curves and surfaces are left out (2 in all)",
            Assert.Single(Read(Points + Face + Surface + Surface).Warnings));
        Assert.Contains("export the model as a polygon mesh", Problem(Points + Surface));
    }

    [Theory]
    [InlineData("v 0 NaN 0", "model:1: `NaN` is not a coordinate")]
    [InlineData("v 0 0", "model:1: a vertex has three coordinates")]
    [InlineData($"{Points}f 1 2", "model:4: a vertex has three coordinates and a face from 3 to 2000 corners")]
    [InlineData($"{Points}f 1 2 0", "model:4: `0` is none of the 3 vertices")]
    [InlineData(Points, "model: there are no faces in this file, only points or lines")]
    [InlineData("newmtl brick\nKd 1 0 0", "model: there are no faces in this file, which is a material library")]
    public void A_fault_is_refused_with_its_place(string text, string message) => Assert.StartsWith(message, Problem(text));

    [Fact]
    public void A_stretch_of_null_bytes_is_damage() => Assert.StartsWith(
        "model:104: there are null bytes", Problem($"{Points}{string.Concat(Enumerable.Repeat(Face, 100))}\0\0 3\n{Face}"));

    [Fact]
    public void A_long_word_is_cut_short_in_the_message() => Assert.InRange(Problem($"v 0 0 {new string('x', 9999)}").Length, 50, 120);

    [Fact]
    public void A_polygon_counts_as_its_triangles()
    {
        static string Polygon(int corners) => $"f{string.Concat(Enumerable.Repeat(" 1", corners))}\n";
        string million = Points + string.Concat(Enumerable.Repeat(Polygon(2000), 500)) + Polygon(1002);

        Assert.Equal(501, Read(million).Faces.Count);
        Assert.StartsWith("model:505: the mesh has over 1,000,000 triangles", Problem(million + Face));
        Assert.Contains("from 3 to 2000 corners", Problem(Points + Polygon(2001)));
    }
}
