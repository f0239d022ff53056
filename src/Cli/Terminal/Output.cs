using System.Text.Json;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Terminal;

/// <summary>Results go to standard output and all else to standard error, with users' text made harmless.</summary>
internal static class Output
{
    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    /// <summary>Wipes the live view that is on the terminal, if one is, so that a warning does not run into it.</summary>
    public static string BeforeWarning { private get; set; } = "";

    public static void Result(string line) => Console.Out.WriteLine(PlainText.Line(line));

    /// <summary>Streams, so that a lazy sequence of any length takes no memory.</summary>
    public static void Json<T>(T value)
    {
        using Stream output = Console.OpenStandardOutput();
        JsonSerializer.Serialize(output, value, JsonOptions);
        output.Write("\n"u8);
    }

    /// <summary>For a stream of values, one on each line.</summary>
    public static string JsonLine<T>(T value) => JsonSerializer.Serialize(value, JsonSerializerOptions.Web);

    public static void Warning(string message)
    {
        Console.Out.Write(BeforeWarning);
        Console.Error.WriteLine(PlainText.Line($"warning: {message}"));
    }

    public static void Error(string message) => Console.Error.WriteLine(PlainText.Lines(message));

    public static void Table(string[] header, IEnumerable<string[]> rows) => Columns(header, rows).ForEach(Console.Out.WriteLine);

    /// <summary>The value as JSON, or else its table.</summary>
    public static void Listing<T>(T value, bool asJson, string[] header, IEnumerable<string[]> rows)
    {
        if (asJson)
        {
            Json(value);
        }
        else
        {
            Table(header, rows);
        }
    }

    /// <summary>Aligned columns with no borders, so that a table also suits grep and awk.</summary>
    public static List<string> Columns(string[] header, IEnumerable<string[]> rows)
    {
        List<string[]> lines = [header, .. rows.Select(row => Array.ConvertAll(row, PlainText.Line))];
        int[] widths = [.. header.Select((_, column) => lines.Max(line => line[column].Length))];
        return lines.ConvertAll(line => string.Join("  ", line.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }

    /// <summary>A share from 0 to 1, which looks whole only when it is.</summary>
    public static string Bar(double share) => $"[{new string('#', (int)(10 * share)),-10}] {(int)((100 * share) + 1e-9),3}%";
}
