namespace RenderFarm.Formats.Documents;

/// <summary>Gathers what is wrong with a document, so that one run can report it all.</summary>
internal sealed class Problems(string fileName)
{
    private const int MaxReported = 50;

    private readonly List<(int Line, string Text)> _found = [];

    public int Count => _found.Count;

    public void Add(int line, string path, string message)
    {
        _found.Add((line, PlainText.Line($"{fileName}:{line}: {(path == "" ? "" : path + ": ")}{message}")));
        if (_found.Count == MaxReported)
        {
            _found.Add((int.MaxValue, $"{fileName}: stopped after {MaxReported} problems; mend these and run again."));
            throw Report();
        }
    }

    public InputException Report() =>
        new(string.Join('\n', _found.OrderBy(problem => problem.Line).Select(problem => problem.Text).Distinct()));
}

/// <summary>Gives up on one value, whose problem has been recorded. Reading goes on with the next.</summary>
internal sealed class ValueAbandonedException : Exception;
