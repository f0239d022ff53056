using System.Globalization;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace RenderFarm.Formats.Tables;

/// <summary>
/// Columns of numbers as scripts, spreadsheets and trackers save them: split by commas, semicolons, tabs or spaces, with
/// or without a header, and perhaps with a title above it.
/// </summary>
internal sealed partial class NumberTable
{
    private static readonly char[] CommentMarks = ['#', '%', '*'];

    private readonly string _name;
    private readonly bool _decimalCommas;

    public NumberTable(byte[] content, string name)
        : this(TextFile.Decode(content, name).Split('\n'), name)
    {
    }

    public NumberTable(string[] lines, string name)
    {
        _name = name;
        int first = Array.FindIndex(lines, IsDataRow);
        if (first < 0)
        {
            throw new InputException($"{name}: there are no rows of two or more numbers in this file; is it the right one?");
        }

        char separator = SeparatorOf(lines[first]);
        _decimalCommas = separator != ',';
        first = FirstSpoiltRow(lines, first, separator);
        int header = TextAbove(lines, first);
        HeaderLine = header + 1;
        Header = header < 0
            ? []
            : JoinUnits(Split(lines[header].TrimStart(CommentMarks).Trim(), separator, 0).SelectMany(row => row.Cells));
        Rows = [.. Split(string.Join('\n', lines[first..].Select(line => IsComment(line) ? "" : line)), separator, first)];
    }

    /// <summary>The cells of the last line of text before the numbers; it may be a title.</summary>
    public IReadOnlyList<string> Header { get; }

    public int HeaderLine { get; }

    /// <summary>Without empty rows and comments.</summary>
    public IReadOnlyList<(int Line, string[] Cells)> Rows { get; }

    [GeneratedRegex(@"^#(N/A|[A-Z/0]+[!?])[,;\t ]")]
    private static partial Regex SpreadsheetError { get; }

    [GeneratedRegex(@"^(\P{L}*|[-+]?(nan|inf|infinity)|n/?a|null|#.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberOrGap { get; }

    /// <summary>One table of a file that holds more than that, with the file's line numbers.</summary>
    public static NumberTable Within(string[] lines, int header, Range rows, string name)
    {
        var kept = new string[rows.End.GetOffset(lines.Length)];
        Array.Fill(kept, "");
        kept[header] = lines[header];
        lines[rows].CopyTo(kept, rows.Start.GetOffset(lines.Length));
        return new NumberTable(kept, name);
    }

    /// <summary>The cells of a line of text that is split by commas, semicolons or tabs; none if all are empty.</summary>
    public static string[] CellsOf(string line) =>
        [.. Split(line, ",;\t".MaxBy(separator => line.AsSpan().Count(separator)), 0).SelectMany(row => row.Cells)];

    public static bool IsNumber(string cell) => NumberIn(cell) is not null;

    /// <summary>It may have a decimal point or a decimal comma. Null if it is no finite number.</summary>
    public static double? NumberIn(string cell) => TryParse(cell.Replace(',', '.'), out double value) ? value : null;

    public InputException Problem(int line, string message) => new($"{_name}:{line}: {message}");

    /// <summary>Catches decimal commas in a file that is split by commas, which would otherwise shift the columns.</summary>
    public void RequireNoMoreColumnsThan(int count)
    {
        foreach ((int line, string[] cells) in Rows)
        {
            if (Array.FindLastIndex(cells, cell => cell != "") + 1 is var filled && filled > count)
            {
                throw Problem(
                    line, $"this row has {filled} values and the header {count}; with decimal commas, split the columns by semicolons.");
            }
        }
    }

    public double Number(int row, int column, string columnName)
    {
        (int line, string[] cells) = Rows[row];
        string cell = column < cells.Length ? cells[column] : "";
        return TryParse(_decimalCommas ? cell.Replace(',', '.') : cell, out double value)
            ? value
            : throw Problem(
                line,
                cell == "" ? $"there is no value for {columnName}; fill it in or remove the row."
                : cell.StartsWith("```", StringComparison.Ordinal) ? "this is a Markdown fence; remove it, at both ends of the table."
                : $"{columnName} is `{cell}`; write a plain number.");
    }

    private static bool TryParse(string cell, out double value) =>
        double.TryParse(cell.Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>
    /// A title may hold numbers too, but it is mostly words. A row that starts with a number and has several columns is
    /// data even so, or a mistake in the first row would silently drop it.
    /// </summary>
    private static bool IsDataRow(string line)
    {
        string[] words = line.Split([',', ';', '\t', ' ', '"'], StringSplitOptions.RemoveEmptyEntries);
        int numbers = words.Count(word => TryParse(word, out _));
        bool startsAsData = line.Split([',', ';', '\t']) is [var first, _, _, ..] && TryParse(first, out _);
        return !IsComment(line) && (startsAsData || (numbers >= 2 && 2 * numbers > words.Length));
    }

    /// <returns>-1 if there is none.</returns>
    private static int TextAbove(string[] lines, int index) =>
        index == 0 ? -1 : Array.FindLastIndex(lines, index - 1, line => line.Any(char.IsLetterOrDigit));

    /// <summary>
    /// Takes in rows above the first sound one that are partly numbers, which would otherwise pass for a header and vanish. Such
    /// a line is a title, as "Take 2" is, only if it has a real word in it and no header of its width stands above it.
    /// </summary>
    private static int FirstSpoiltRow(string[] lines, int firstSound, char separator)
    {
        int width = Cells(firstSound).Length;
        List<int> partlyNumbers = [];
        int above = TextAbove(lines, firstSound);
        while (IsAsWide(above) && Cells(above).Any(IsNumber))
        {
            partlyNumbers.Add(above);
            above = TextAbove(lines, above);
        }

        bool hasHeader = IsAsWide(above);
        return partlyNumbers.TakeWhile(line => hasHeader || Cells(line).All(NumberOrGap.IsMatch)).LastOrDefault(firstSound);

        bool IsAsWide(int line) => line >= 0 && !IsComment(lines[line]) && Cells(line).Length == width;

        string[] Cells(int line) => [.. Split(lines[line], separator, 0).SelectMany(row => row.Cells)];
    }

    /// <summary>A spreadsheet's #N/A or #DIV/0! starts as a comment does, but stands in a row of data that must not just vanish.</summary>
    private static bool IsComment(string line) =>
        line.TrimStart() is [var first, ..] text && CommentMarks.Contains(first) && !SpreadsheetError.IsMatch(text);

    /// <summary>Where spaces part the columns, "x (m)" has come as two cells.</summary>
    private static List<string> JoinUnits(IEnumerable<string> cells)
    {
        var headings = new List<string>();
        foreach (string cell in cells)
        {
            if (cell is ['(' or '[', ..] && headings.Count > 0)
            {
                headings[^1] += cell;
            }
            else
            {
                headings.Add(cell);
            }
        }

        return headings;
    }

    private static char SeparatorOf(string row)
    {
        // In "1,5 2,5" the commas are decimal; in "1, 5" and "1,5,2" they are not.
        string[] words = row.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        bool spaced = words.Length > 1 && words.All(word => word.Count(c => c == ',') <= 1 && word[0] != ',' && word[^1] != ',');
        return row.Contains(';') ? ';' : row.Trim().Contains('\t') ? '\t' : spaced ? ' ' : ',';
    }

    private static List<(int Line, string[] Cells)> Split(string text, char separator, int linesBefore)
    {
        // Sep misnumbers the first line that it reads, so it is given an empty one to start on.
        using SepReader reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All })
            .FromText("\n" + text);
        var rows = new List<(int, string[])>();
        foreach (SepReader.Row row in reader)
        {
            string[] cells = row[..].ToStringsArray();
            if (cells.Any(cell => !string.IsNullOrWhiteSpace(cell)))
            {
                rows.Add((linesBefore + row.LineNumberFrom - 1, separator == ' ' ? Array.FindAll(cells, cell => cell != "") : cells));
            }
        }

        return rows;
    }
}
