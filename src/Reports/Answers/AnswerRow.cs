using System.Globalization;
using RenderFarm.Formats;

namespace RenderFarm.Reports.Answers;

/// <summary>One row's cells by the name of their column. What cannot be read is an <see cref="InputException"/>.</summary>
/// <param name="place">The file and the line.</param>
internal sealed class AnswerRow(string place, string[] columns, string[] cells)
{
    private const int MaxShownLength = 60;

    public string Place => place;

    public static string Word<T>(T choice)
        where T : struct, Enum => choice.ToString().ToLowerInvariant();

    public bool IsEmpty(string column) => Cell(column) is "";

    public string Text(string column) => SpreadsheetText.FromCell(Cell(column)) is { Length: > 0 } text
        ? text
        : throw Reject(column, "fill it in, or delete the row.");

    /// <summary>A spreadsheet writes a decimal comma in many countries.</summary>
    public double Number(string column, double min, double max)
    {
        string text = Cell(column).Replace(',', '.').Replace('\u2212', '-');
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && number >= min && number <= max
            ? number
            : throw Reject(column, $"write a number from {min} to {max}.");
    }

    public int Whole(string column, int min, int max)
    {
        double number = Number(column, min, max);
        return double.IsInteger(number) ? (int)number : throw Reject(column, "write a whole number.");
    }

    public string OneOf(string column, params string[] words)
    {
        string word = Cell(column).ToLowerInvariant();
        return words.Contains(word) ? word : throw Reject(column, $"write one of: {string.Join(", ", words)}.");
    }

    public T Choice<T>(string column)
        where T : struct, Enum => Enum.Parse<T>(OneOf(column, Array.ConvertAll(Enum.GetValues<T>(), Word)), ignoreCase: true);

    public InputException Reject(string column, string remedy)
    {
        string cell = Cell(column);
        string shown = cell switch
        {
            "" => "empty",
            { Length: > MaxShownLength } => $"`{cell[..MaxShownLength]}...`",
            _ => $"`{cell}`",
        };
        return new InputException(PlainText.Line($"{place}: `{column}` is {shown}; {remedy}"));
    }

    private string Cell(string column)
    {
        int index = Array.IndexOf(columns, column);
        if (index < 0)
        {
            throw new InputException(PlainText.Line($"{place}: the header has no column `{column}`; put it back."));
        }

        return index < cells.Length ? cells[index] : "";
    }
}
