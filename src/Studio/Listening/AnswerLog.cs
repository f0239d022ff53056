using System.Text;
using RenderFarm.Formats;
using RenderFarm.Reports.Answers;

namespace RenderFarm.Studio.Listening;

/// <summary>The file of one run's answers. It only ever grows, and in the separator, columns and encoding that it already has.</summary>
internal sealed class AnswerLog
{
    private const string LineBreak = "\r\n";

    private readonly string _path;
    private AnswerTable _table;

    private AnswerLog(string path, AnswerTable table, List<SavedAnswer> earlier) => (_path, _table, Earlier) = (path, table, earlier);

    /// <summary>The answers that the file held when it was opened.</summary>
    public IReadOnlyList<SavedAnswer> Earlier { get; }

    /// <summary>Reads what is there, and writes nothing.</summary>
    /// <exception cref="InputException">The file holds anything but one run of this test.</exception>
    public static AnswerLog Open(string path, TestKind test, Action<string> warn)
    {
        if (Directory.Exists(path) || !Path.GetExtension(path).Equals(".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"-o {path}: the answers are written as CSV; name a file that ends with .csv.");
        }

        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            var empty = new AnswerTable(Encoding.UTF8, ',', AnswerFormat.Columns(test), [], 0, 0, EndsInLineBreak: true);
            return new AnswerLog(path, empty, []);
        }

        AnswerTable table = AnswerTable.Read(path, warn);
        List<SavedAnswer> earlier = table.Rows.ConvertAll(AnswerFormat.Read);
        AnswerFiles.RequireConsistent(earlier);
        if (earlier.Find(saved => saved.Run.Id != earlier[0].Run.Id) is { } stranger)
        {
            throw new InputException($"{stranger.Place}: a second run starts here, and each needs its own file; name another with -o.");
        }

        if (earlier is [var first, ..] && first.Run.Test != test)
        {
            throw new InputException($"{first.Place}: this is a run of the {AnswerRow.Word(first.Run.Test)} test; name another with -o.");
        }

        return AnswerFormat.Columns(test).Except(table.Columns).FirstOrDefault() is { } missing
            ? throw new InputException($"{path}:1: the header has no column `{missing}`; put it back, or name another file with -o.")
            : new AnswerLog(path, table, earlier);
    }

    /// <summary>Gives a new file its header, and shows that the file can be written before anyone listens.</summary>
    /// <exception cref="InputException">It cannot.</exception>
    public void Begin()
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(_path))!);

            // Without the byte order mark, Excel reads the file in the local code page.
            Write(_table.FileBytes == 0 ? $"\uFEFF{string.Join(_table.Separator, _table.Columns)}{LineBreak}" : "");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{_path}: cannot write there ({error.Message}); close it elsewhere, or choose another place.");
        }
    }

    /// <summary>Returns once the row is on the disk.</summary>
    /// <exception cref="IOException">It is not saved.</exception>
    public void Append(IReadOnlyDictionary<string, string> cells) =>
        Write(string.Join(_table.Separator, _table.Columns.Select(column => cells.GetValueOrDefault(column, ""))) + LineBreak);

    /// <summary>The file is opened for each row, so that a report can read it meanwhile.</summary>
    private void Write(string text)
    {
        FileMode mode = _table.FileBytes == 0 ? FileMode.OpenOrCreate : FileMode.Open;
        using var file = new FileStream(_path, mode, FileAccess.Write, FileShare.None, bufferSize: 0);
        if (file.Length != _table.FileBytes)
        {
            throw new IOException("another program, or a second run, has changed the file; stop this command and start it again");
        }

        try
        {
            file.SetLength(_table.WholeRowBytes);
            file.Position = _table.WholeRowBytes;
            file.Write(_table.Encoding.GetBytes(_table.EndsInLineBreak ? text : LineBreak + text));
            file.Flush(flushToDisk: true);
            _table = _table with { WholeRowBytes = file.Position, EndsInLineBreak = true };
        }
        finally
        {
            // What a full disk has left of a row is then cut off by the next attempt.
            _table = _table with { FileBytes = file.Length };
        }
    }
}
