using Microsoft.VisualBasic.FileIO;

namespace RenderFarm.Studio.Tests.Listening;

/// <summary>Reads files of answers with a parser that is not the product's.</summary>
internal static class Csv
{
    public static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Listening", "Fixtures", name);

    public static List<string[]> Lines(string path, string separator = ",")
    {
        using var parser = new TextFieldParser(path) { Delimiters = [separator] };
        var lines = new List<string[]>();
        while (parser.ReadFields() is { } cells)
        {
            lines.Add(cells);
        }

        return lines;
    }

    /// <summary>For each row, the cells of some columns with spaces between them.</summary>
    public static string[] Cells(string path, string columns, string separator = ",")
    {
        List<string[]> lines = Lines(path, separator);
        return [.. lines.Skip(1).Select(row => string.Join(' ', columns.Split(' ').Select(name => row[Array.IndexOf(lines[0], name)])))];
    }
}
