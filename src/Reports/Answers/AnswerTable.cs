using System.Text;
using nietras.SeparatedValues;
using RenderFarm.Formats;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Reports.Answers;

/// <summary>A file of answers, as it was written or as a spreadsheet has saved it again.</summary>
/// <param name="Columns">Those of the last header, since files that were joined end to end have several.</param>
/// <param name="FileBytes">The file's length.</param>
/// <param name="WholeRowBytes">The same, less a last row that was cut short.</param>
internal sealed record AnswerTable(
    Encoding Encoding, char Separator, string[] Columns, List<AnswerRow> Rows, long FileBytes, long WholeRowBytes, bool EndsInLineBreak)
{
    private const int MaxBytes = 64 << 20;

    /// <exception cref="InputException">The file is missing, or is no table of answers.</exception>
    public static AnswerTable Read(string path, Action<string> warn)
    {
        using var files = new DiskSceneFiles(Environment.CurrentDirectory);
        byte[] bytes = files.ReadAllBytes(path);
        if (bytes.Length > MaxBytes)
        {
            throw Problem($"{path}: this is over the limit of {MaxBytes >> 20} MB for answers; is it the right file?");
        }

        Encoding encoding = EncodingOf(bytes);
        string text = encoding.GetString(bytes).TrimStart('\uFEFF');
        string header = text[..(text.AsSpan().IndexOfAny('\r', '\n') is >= 0 and int end ? end : text.Length)];
        char separator = ",;\t".MaxBy(candidate => header.Count(c => c == candidate));
        if (text.Contains('\0') || Split(header, separator) is not [var first] || !IsHeader(first.Cells))
        {
            throw Problem(
                $"{path}:1: this is not a table of answers, which has the columns `format` and `test`; "
                + "name a file that `hrtf test` wrote, saved as CSV.");
        }

        if (encoding is not (UTF8Encoding or UnicodeEncoding))
        {
            warn($"{path}: this is not UTF-8, so it is read as Windows-1252; if a name looks wrong, save the file as CSV UTF-8.");
        }

        // Only a crash in the middle of a write leaves a last line that lacks both its line break and a cell of ours.
        List<(int Line, string[] Cells)> lines = Split(text, separator);
        string lastLine = text[(text.AsSpan().LastIndexOfAny('\r', '\n') + 1)..];
        int lastCell = Array.IndexOf(lines.FindLast(line => IsHeader(line.Cells)).Cells, "saved_at");
        bool isCutShort = lastLine is not "" && lines[^1].Cells.Length <= lastCell;
        if (isCutShort)
        {
            warn($"{path}:{lines[^1].Line}: the last row was cut short, so its trial counts as unanswered.");
            lines.RemoveAt(lines.Count - 1);
        }

        (string[] columns, List<AnswerRow> rows) = RowsOf(lines, path);
        long wholeRowBytes = bytes.Length - (isCutShort ? encoding.GetByteCount(lastLine) : 0);
        return new AnswerTable(encoding, separator, columns, rows, bytes.Length, wholeRowBytes, isCutShort || lastLine is "");
    }

    private static (string[] Columns, List<AnswerRow> Rows) RowsOf(List<(int Line, string[] Cells)> lines, string path)
    {
        string[] columns = [];
        var rows = new List<AnswerRow>();
        foreach ((int line, string[] cells) in lines.Where(line => line.Cells.Any(cell => cell is not "")))
        {
            if (IsHeader(cells))
            {
                columns = Array.ConvertAll(cells, cell => cell.ToLowerInvariant());
                if (columns.CountBy(name => name).FirstOrDefault(name => name is { Key: not "", Value: > 1 }).Key is { } repeated)
                {
                    throw Problem($"{path}:{line}: two columns are called `{repeated}`; rename one.");
                }
            }
            else if (cells.Skip(columns.Length).Any(cell => cell is not ""))
            {
                throw Problem($"{path}:{line}: this row has {cells.Length} cells, and the header {columns.Length}; give each a column.");
            }
            else if (cells.Any(cell => cell.Contains('\n')) && cells.Length < columns.Length)
            {
                throw Problem($"{path}:{line}: a quotation mark in this row is never closed; close it, or remove it.");
            }
            else
            {
                rows.Add(new AnswerRow($"{path}:{line}", columns, cells));
            }
        }

        return (columns, rows);
    }

    private static bool IsHeader(string[] cells) =>
        cells.Contains("format", StringComparer.OrdinalIgnoreCase) && cells.Contains("test", StringComparer.OrdinalIgnoreCase);

    private static List<(int Line, string[] Cells)> Split(string text, char separator)
    {
        using SepReader reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true })
            .FromText(text);
        var lines = new List<(int, string[])>();
        foreach (SepReader.Row row in reader)
        {
            var cells = new string[row.ColCount];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = row[i].ToString().Trim().TrimStart('\uFEFF');
            }

            lines.Add((row.LineNumberFrom, cells));
        }

        return lines;
    }

    private static Encoding EncodingOf(byte[] bytes) => bytes switch
    {
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    };

    private static InputException Problem(string message) => new(PlainText.Line(message));
}
