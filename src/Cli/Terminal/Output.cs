using System.Text.Json;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Terminal;

/// <summary>Results go to standard output and all else to standard error, with users' text made harmless.</summary>
internal static class Output
{
    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    public static void Result(string line) => Console.Out.WriteLine(PlainText.Line(line));

    /// <summary>Streams, so that a lazy sequence of any length takes no memory.</summary>
    public static void Json<T>(T value)
    {
        using Stream output = Console.OpenStandardOutput();
        JsonSerializer.Serialize(output, value, JsonOptions);
        output.Write("\n"u8);
    }

    public static void Warning(string message) => Console.Error.WriteLine(PlainText.Line($"warning: {message}"));

    public static void Error(string message) => Console.Error.WriteLine(PlainText.Lines(message));

    /// <summary>Aligned columns with no borders, so that the table also suits grep and awk.</summary>
    public static void Table(string[] header, IEnumerable<string[]> rows)
    {
        List<string[]> lines = [header, .. rows.Select(row => Array.ConvertAll(row, PlainText.Line))];
        int[] widths = [.. header.Select((_, column) => lines.Max(line => line[column].Length))];
        foreach (string[] line in lines)
        {
            Console.Out.WriteLine(string.Join("  ", line.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }
    }
}
