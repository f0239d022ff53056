using System.Text;
using System.Text.RegularExpressions;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>Names the files that are taken for a room model but cannot be read as one, and says what to do with each.</summary>
internal static class OtherFormats
{
    private const int ProbeBytes = 4096;
    private const string Download = "download the model itself.";
    private const string Unpack = "unpack it and name the model inside.";
    private const string UnpackOrBlender = "unpack it, or export the room as OBJ or glTF if it is a compressed Blender file.";
    private const string ThroughBlender = "open it in its own program or in Blender, and export the room as OBJ or glTF.";
    private const string FromCad = "export the room's surfaces from the CAD program as a mesh in OBJ, glTF or STL.";
    private const string NameTheModel = "name the room's OBJ, glTF, PLY or STL file.";

    /// <summary>Patterns over the file's first bytes, read as Latin-1. The first that matches counts.</summary>
    private static readonly Signature[] Signatures =
    [
        new(@"^version https://git-lfs", "a Git LFS pointer, not the model", "run `git lfs pull`, or download the model itself."),
        new(@"^\s*<(?s:.*)(?i:!doctype html|html[\s>])|^\s*<(?i:html)", "an HTML page", Download),
        new(@"^\s*<(?s:.*)COLLADA", "a COLLADA (DAE) file", ThroughBlender),
        new(@"^\s*<(?s:.*)X3D|^#X3D", "an X3D file", ThroughBlender),
        new(@"^\s*<(?s:.*)(?i:citygml)", "a CityGML file", ExportKnownFormat),
        new(@"^\s*<(?s:.*)gbXML", "a gbXML file", FromCad),
        new(@"^\s*<(?s:.*)amf[\s>]", "an AMF file", ExportKnownFormat),
        new(@"^\s*<[?!A-Za-z]", "an XML file", ExportKnownFormat),
        new(@"^#VRML", "a VRML file", ThroughBlender),
        new(@"^AutoCAD Binary DXF|^\s*(999\s(?s:.*)[\r\n] *)?0\s+SECTION\s", "a DXF drawing", FromCad),
        new(@"^AC10\d\d\0", "a DWG drawing", FromCad),
        new(@"^Kaydara FBX Binary", "a binary FBX file", ThroughBlender),
        new(@"^\s*; FBX |(?m:^FBXHeaderExtension:)", "a text FBX file", ThroughBlender),
        new(@"^MM(?s:.{4})(\x02\0\x0A\0|==)", "a 3DS file", ThroughBlender),
        new(@"^(?s:.{0,8})S\0?k\0?e\0?t\0?c\0?h\0?U\0?p\0? \0?M\0?o\0?d\0?e\0?l", "a SketchUp (SKP) file",
            "export the room from SketchUp as OBJ, GLB or STL."),
        new(@"^BLENDER[-_v\d]", "a Blender (BLEND) file", "export the room from Blender as OBJ or glTF."),
        new(@"^3D Geometry File Format", "a Rhino (3DM) file", "export the room from Rhino as a polygon mesh in OBJ or glTF."),
        new(@"^\s*ISO-10303-21(?s:.*)FILE_SCHEMA[\s(]*'IFC", "an IFC file", "convert it to OBJ or GLB, as IfcConvert can."),
        new(@"^\s*ISO-10303-21", "a STEP file", FromCad),
        new(@"^[^\r\n]{72}S[ 0]{6}1[\r\n]", "an IGES file", FromCad),
        new(@"^#usda |^PXR-USDC", "a USD file", ThroughBlender),
        new(@"^PK\x03\x04(?s:.{26})[ -~]*\.usd", "a USDZ file", ThroughBlender),
        new(@"^PK\x03\x04(?s:.*)(3D/[ -~]*\.model|3dmodel)", "a 3MF file", ExportKnownFormat),
        new(@"^PK\x03\x04(?s:.*)(doc\.kml|\.dae)", "a ZIP archive with a COLLADA (DAE) model", ThroughBlender),
        new(@"^PK(\x03\x04|\x05\x06)", "a ZIP archive", Unpack),
        new(@"^\x1F\x8B", "a gzip file", UnpackOrBlender),
        new(@"^\x28\xB5\x2F\xFD", "a Zstandard file", UnpackOrBlender),
        new(@"^7z\xBC\xAF|^Rar!\x1A|^\xFD7zXZ|^BZh\d1AY|^(?s:.{257})ustar[\0 ]", "an archive (7z, RAR, XZ, bzip2 or tar)", Unpack),
        new(@"^(#[^\r\n]*[\r\n]+)*\s*(ST)?C?N?4?OFF\s+[\d#B]", "an OFF file", "convert it to PLY or OBJ, as MeshLab can."),
        new(@"^DRACO", "a Draco file", "decode it to OBJ or PLY."),
        new(@"^\xD0\xCF\x11\xE0", "a Revit, 3ds Max or other compound file", "export the room from its program as OBJ, glTF or STL."),
        new(@"^\$MeshFormat", "a Gmsh mesh", "export its surfaces from Gmsh as STL."),
        new(@"^# vtk DataFile", "a VTK file", "export its surface as PLY or STL."),
        new(@"^AC3D[a-z]", "an AC3D file", ExportKnownFormat),
        new(@"^LASF|^ASTM-E57|^# \.PCD ", "a point cloud", "reconstruct a surface from it, and export that as PLY or OBJ."),
        new(@"^%PDF-", "a PDF document", NameTheModel),
        new(@"^\x89PNG|^\xFF\xD8\xFF|^GIF8[79]a", "an image", NameTheModel),
        new(@"^(RIFF|RF64)(?s:.{4})WAVE|^fLaC|^OggS|^ID3[\x02-\x04]", "a recording", NameTheModel),
        new(@"^\x89HDF", "an HDF5 or SOFA file", NameTheModel),
    ];

    /// <summary>The message for a file that is recognised, or else null.</summary>
    public static string? Refusal(ReadOnlySpan<byte> content)
    {
        string start = Encoding.Latin1.GetString(content[..Math.Min(content.Length, ProbeBytes)]);
        return Signatures
            .Where(signature => signature.Regex.IsMatch(start))
            .Select(signature => $"this is {signature.What}; {signature.Remedy}")
            .FirstOrDefault();
    }

    private sealed record Signature(string Pattern, string What, string Remedy)
    {
        public Regex Regex { get; } = new(Pattern);
    }
}
