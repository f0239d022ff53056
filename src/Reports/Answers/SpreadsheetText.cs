using System.Text.RegularExpressions;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Reports.Answers;

/// <summary>Users' text in a cell, such that a spreadsheet neither runs it nor saves it again as a number, a date or a flag.</summary>
internal static partial class SpreadsheetText
{
    public static string ToCell(string text) => CsvText.Cell(MayBeConverted().IsMatch(text) ? $"'{text}" : text);

    /// <param name="cell">Without the quotes of CSV.</param>
    public static string FromCell(string cell) => cell.StartsWith('\'') ? cell[1..] : cell;

    [GeneratedRegex(@"^(\P{L}|(true|false)$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}*\W*\d)", RegexOptions.IgnoreCase)]
    private static partial Regex MayBeConverted();
}
