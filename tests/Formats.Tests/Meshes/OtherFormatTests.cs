using System.IO.Compression;
using System.Text;
using static RenderFarm.Formats.Tests.Meshes.Models;

namespace RenderFarm.Formats.Tests.Meshes;

public class OtherFormatTests
{
    [Theory]
    [InlineData("", "empty")]
    [InlineData("<?xml version=\"1.0\"?>\n<COLLADA>", "COLLADA")]
    [InlineData("999\r\nmade by CAD\r\n999\r\n\r\n  0\r\nSECTION\r\n  2\r\n", "DXF")]
    [InlineData("AC1027\0\0\0\0\0\u0001", "DWG")]
    [InlineData("Kaydara FBX Binary  \0\u001a\0", "binary FBX")]
    [InlineData("; FBX 7.4.0 project file\n", "text FBX")]
    [InlineData("MM\u0010\u0001\0\0\u0002\0\n\0\0\0", "3DS")]
    [InlineData("\u00ff\u00fe\u00ff\u000eS\0k\0e\0t\0c\0h\0U\0p\0 \0M\0o\0d\0e\0l\0", "SKP")]
    [InlineData("BLENDER-v300REND", "BLEND")]
    [InlineData("3D Geometry File Format       70", "3DM")]
    [InlineData("ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));", "IFC")]
    [InlineData("ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AP214'));", "STEP")]
    [InlineData("#usda 1.0\n", "USD")]
    [InlineData("PXR-USDC\0\u0008", "USD")]
    [InlineData("OFF\n8 6 0\n", "OFF")]
    [InlineData("<?xml version=\"1.0\"?>\n<X3D>", "X3D")]
    [InlineData("#VRML V2.0 utf8\n", "VRML")]
    [InlineData("\u001f\u008b\u0008\0", "gzip")]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "Git LFS pointer")]
    [InlineData("\n<!DOCTYPE html>\n<html>\nv 0 0 0", "HTML page")]
    [InlineData("{\"vertices\": []}", "JSON, but not glTF")]
    [InlineData("glTF\u0001\0\0\0\0\0\0\0", "glTF 1.0")]
    [InlineData("\u0001\u0002\0\0\u00f0\u00f1", "binary file of an unknown format")]
    public void A_file_that_cannot_be_read_is_named_with_a_remedy(string bytes, string what) =>
        Assert.Matches($"^model: this [^;]*{what}[^;]*; .+\\.$", Problem(Encoding.Latin1.GetBytes(bytes)));

    [Theory]
    [InlineData("room.obj", "a ZIP archive;")]
    [InlineData("room.usdc", "USDZ")]
    [InlineData("3D/3dmodel.model", "3MF")]
    public void An_archive_is_named_by_what_it_holds(string entry, string what)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            archive.CreateEntry(entry);
        }

        Assert.Contains(what, Problem(bytes.ToArray()));
    }
}
