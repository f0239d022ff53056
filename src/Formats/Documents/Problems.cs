namespace RenderFarm.Formats.Documents;

/// <summary>Gathers what is wrong with a document, so that one run can report it all.</summary>
internal sealed class Problems(string fileName)
{
    private const int MaxReported = 50;

    private readonly List<(int Line, string Text)> _found = [];

    public int Count => _found.Count;

    /// <summary>Whether a problem lies in how the document is written, so that no other draw of a recipe could mend it.</summary>
    public bool HasMistake { get; set; }

    /// <summary>What is doubtful but no reason to refuse the document, in the form that problems have.</summary>
    public List<string> Warnings { get; } = [];

    public void Warn(int line, string path, string message) => Warnings.Add(Format(line, path, message));

    public void Add(int line, string path, string message)
    {
        _found.Add((line, Format(line, path, message)));
        if (_found.Count == MaxReported)
        {
            _found.Add((int.MaxValue, $"{fileName}: stopped after {MaxReported} problems; mend these and run again."));
            throw Report();
        }
    }

    public InputException Report() =>
        new(string.Join('\n', _found.OrderBy(problem => problem.Line).Select(problem => problem.Text).Distinct()));

    private string Format(int line, string path, string message) =>
        PlainText.Line($"{fileName}:{line}: {(path == "" ? "" : path + ": ")}{message}");
}

/// <summary>Gives up on one value, whose problem has been recorded. Reading goes on with the next.</summary>
internal sealed class ValueAbandonedException : Exception;
