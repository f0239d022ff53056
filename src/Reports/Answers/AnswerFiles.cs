using RenderFarm.Formats;

namespace RenderFarm.Reports.Answers;

/// <summary>Reads the answers of many runs, and makes sure that each is there once.</summary>
public static class AnswerFiles
{
    /// <param name="paths">CSV files, or folders of them.</param>
    /// <exception cref="InputException">A file cannot be read, or rows contradict each other.</exception>
    public static List<SavedAnswer> Read(IEnumerable<string> paths, Action<string> warn)
    {
        var answers = new List<SavedAnswer>();
        foreach (string path in paths.SelectMany(Expand))
        {
            AnswerTable table = AnswerTable.Read(path, warn);
            if (table.Rows is [])
            {
                warn($"{path}: it holds no answers.");
            }

            answers.AddRange(table.Rows.Select(AnswerFormat.Read));
        }

        RequireConsistent(answers);
        return answers;
    }

    internal static void RequireConsistent(IEnumerable<SavedAnswer> answers)
    {
        var firstOfRun = new Dictionary<string, SavedAnswer>();
        var places = new Dictionary<(string Run, int Trial), string>();
        foreach (SavedAnswer saved in answers)
        {
            (string run, int trial) = (saved.Run.Id, saved.Answer.Presented.Trial);
            firstOfRun.TryAdd(run, saved);
            if (DifferingColumn(firstOfRun[run].Run, saved.Run) is { } column)
            {
                throw new InputException(PlainText.Line(
                    $"{saved.Place}: `{column}` differs from {firstOfRun[run].Place}, which is of the same run; make them the same."));
            }

            if (!places.TryAdd((run, trial), saved.Place))
            {
                throw new InputException(PlainText.Line(
                    $"{saved.Place}: trial {trial} of {run} is also at {places[(run, trial)]}, and would count twice; leave one out."));
            }
        }
    }

    private static string? DifferingColumn(RunDescription first, RunDescription other) =>
        first.Test != other.Test ? "test"
        : first.Listener != other.Listener ? "listener"
        : first.Trials != other.Trials ? "trials"
        : first.Settings.Keys.FirstOrDefault(column => first.Settings[column] != other.Settings[column]);

    private static string[] Expand(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        string[] files = Directory.GetFiles(path, "*.csv", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive });
        return files is []
            ? throw new InputException(PlainText.Line($"{path}: this folder holds no .csv file; name the files of answers."))
            : [.. files.Order(StringComparer.Ordinal)];
    }
}
