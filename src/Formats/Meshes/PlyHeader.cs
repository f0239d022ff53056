using System.Globalization;
using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

internal enum PlyEncoding
{
    Text,
    LittleEndian,
    BigEndian,
}

/// <param name="LengthType">The type of a list's length, or null for a single value.</param>
internal sealed record PlyProperty(string Name, TypeCode Type, TypeCode? LengthType);

internal sealed record PlyElement(string Name, long Count, List<PlyProperty> Properties);

/// <summary>What a PLY file says of the data that follows.</summary>
internal sealed record PlyHeader(PlyEncoding Encoding, IReadOnlyList<PlyElement> Elements, double? StatedUnitMetres)
{
    /// <summary>Leaves the scanner at the first byte of the data.</summary>
    public static PlyHeader Read(TextScanner text)
    {
        PlyEncoding? encoding = null;
        double? unit = null;
        var elements = new List<PlyElement>();
        while (!text.AtEnd)
        {
            string line = text.ReadLine().ToString();
            switch (line.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            {
                case ["format", var format, ..]:
                    encoding = EncodingOf(format, text);
                    break;
                case ["element", var name, var count] when long.TryParse(count, CultureInfo.InvariantCulture, out long n) && n >= 0:
                    elements.Add(new PlyElement(name, n, []));
                    break;
                case ["property", "list", var lengthType, var type, var name] when elements is [.., var element]:
                    element.Properties.Add(new PlyProperty(name, TypeOf(type, text), TypeOf(lengthType, text)));
                    break;
                case ["property", var type, var name] when elements is [.., var element]:
                    element.Properties.Add(new PlyProperty(name, TypeOf(type, text), null));
                    break;
                case ["end_header"]:
                    return new PlyHeader(encoding ?? throw text.Problem($"the header has no `format`; {ExportAgain}"), elements, unit);
                case ["element" or "property" or "format" or "end_header", ..]:
                    throw text.Problem($"{Quote(line)} is not a line of a PLY header; {ExportAgain}");
                default:
                    // Some programs leave out the word `comment`.
                    unit ??= StatedUnit.Metres(line);
                    break;
            }
        }

        throw text.Problem($"the file ends before `end_header`, so it is cut short or damaged; {CopyAgain}");
    }

    private static PlyEncoding EncodingOf(string format, TextScanner text) => format switch
    {
        "ascii" => PlyEncoding.Text,
        "binary_little_endian" => PlyEncoding.LittleEndian,
        "binary_big_endian" => PlyEncoding.BigEndian,
        _ => throw text.Problem($"{Quote(format)} is not a format of PLY; {ExportAgain}"),
    };

    private static TypeCode TypeOf(string type, TextScanner text) => type switch
    {
        "char" or "int8" => TypeCode.SByte,
        "uchar" or "uint8" => TypeCode.Byte,
        "short" or "int16" => TypeCode.Int16,
        "ushort" or "uint16" => TypeCode.UInt16,
        "int" or "int32" => TypeCode.Int32,
        "uint" or "uint32" => TypeCode.UInt32,
        "int64" => TypeCode.Int64,
        "uint64" => TypeCode.UInt64,
        "float" or "float32" => TypeCode.Single,
        "double" or "float64" => TypeCode.Double,
        _ => throw text.Problem($"{Quote(type)} is not a type of PLY; {ExportAgain}"),
    };
}
