using System.Text;
using System.Text.Json;
using RenderFarm.Formats;
using RenderFarm.Reports.Answers;
using RenderFarm.Reports.Listening;
using RenderFarm.Studio.Listening.Plans;

namespace RenderFarm.Studio.Tests.Listening;

/// <summary>The fixtures hold scripted answers, as format 1 was first written. They are never made again.</summary>
public sealed class AnswerFileTests : IDisposable
{
    private static readonly string Localization = Csv.Fixture("localization-1.csv");
    private static readonly string Abx = Csv.Fixture("abx-1.csv");

    private readonly TempFolder _folder = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    /// <summary>With kemar every answer is 10° to the left; with structural one is inside the head, and the rest are mirrored.</summary>
    [Fact]
    public void Format_1_is_read()
    {
        ListeningResults results = ListeningResults.Of(AnswerFiles.Read([Path.GetDirectoryName(Abx)!], Assert.Fail));

        Assert.Equal(
            [
                "kemar|1|3|10.0 ± 0.0|10.0|0% (0/3)|100% (3/3)|0% (0/3)",
                "structural|2|3|115.0 ± 56.9|0.0|100% (2/2)|100% (3/3)|33% (1/3)",
            ],
            ResultTable.Localization(results).Rows.Select(row => string.Join('|', row)));
        Assert.Equal((8, 7), (results.Abx[0].Trials, results.Abx[0].Correct));
        Assert.Equal(9 / 256.0, results.Abx[0].Probability, 1e-12);
        Assert.Equal(["007", "Zoë"], results.Listeners.Select(listener => listener.Listener));
        Assert.Empty(results.Warnings);
    }

    /// <summary>A run that one release began must be carried on by the next.</summary>
    [Fact]
    public void Format_1_s_columns_are_still_written_and_its_seeds_give_the_same_order()
    {
        TestInputs inputs = ToySets.Inputs(practiceTrials: 1, seed: 42);
        inputs = inputs with { Sets = [inputs.Sets[0] with { Name = "kemar" }, inputs.Sets[1] with { Name = "structural" }] };
        var design = new LocalizationDesign(Side.Right, [new(30, 0), new(-22.5, 0), new(150, 0)], TrialOrder.Random, 1);
        IEnumerable<Presentation> planned = design.Plan(inputs, Assert.Fail, Wait.Cancel).Trials.Select(trial => trial.Presented);
        TestPlan abx = ToySets.Abx(inputs with { Sets = [inputs.Sets[0]] }, 8, new Direction(30, 0));

        Assert.Equal(Csv.Lines(Localization)[0], AnswerFormat.Columns(TestKind.Localization));
        Assert.Equal(Csv.Lines(Abx)[0], AnswerFormat.Columns(TestKind.Abx));
        Assert.Equal(Csv.Cells(Localization, "set azimuth"), planned.Select(one => $"{one.Set} {one.AzimuthDegrees}"));
        Assert.Equal(Csv.Cells(Abx, "measured x"), abx.Trials.Cast<AbxTrial>().Select(one => $"{one.Measured} {one.X}".ToLowerInvariant()));
    }

    [Theory]
    [InlineData(";", "\r\n", 65001, 0)]
    [InlineData("\t", "\r\n", 1200, 0)]
    [InlineData(",", "\r", 65001, 0)]
    [InlineData(";", "\r\n", 1252, 1)]
    public void A_file_sorted_and_saved_by_a_spreadsheet_scores_the_same(string separator, string lineBreak, int codePage, int warnings)
    {
        string Resaved(string cell) => '"' + (double.TryParse(cell, out double number) ? $"{number:0.00}".Replace('.', ',') : cell) + '"';
        List<string[]> lines = Csv.Lines(Localization);
        lines.Reverse(1, lines.Count - 1);
        lines.Add(Array.ConvertAll(lines[0], _ => ""));
        string text = string.Join(lineBreak, lines.Select(cells => string.Join(separator, cells.Reverse().Select(Resaved).Append(""))));
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllText(_folder["saved.csv"], text, encoding);

        Assert.Equal(Scores(Localization), Scores(_folder["saved.csv"]));
        Assert.Equal(warnings, _warnings.Count);
    }

    [Fact]
    public void A_last_row_without_a_line_break_or_the_user_s_own_column_is_whole()
    {
        string noted = _folder.Write("noted.csv", File.ReadAllText(Abx).Replace("saved_at", "saved_at,note").TrimEnd());

        Assert.Equal(Scores(Abx), Scores(noted));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Files_can_be_joined_end_to_end()
    {
        File.WriteAllBytes(_folder["all.csv"], [.. File.ReadAllBytes(Localization), .. File.ReadAllBytes(Abx)]);

        Assert.Equal(Scores(Localization, Abx), Scores(_folder["all.csv"]));
    }

    [Fact]
    public void Runs_with_another_sound_or_another_set_of_one_name_are_warned_of()
    {
        string other = File.ReadAllText(Localization).Replace("run-", "run-2").Replace("kemar #", "kemar #0").Replace("speech", "noise");

        Assert.Equal(
            [
                "The localization runs differ in their sound setting; a set's answers are counted together all the same.",
                "The runs had different sets by the name kemar, and these are counted as one.",
            ],
            ListeningResults.Of(AnswerFiles.Read([Localization, _folder.Write("other.csv", other)], Assert.Fail)).Warnings);
    }

    [Theory]
    [InlineData("1,localization", "2,localization", ":3: `format` is `2`; this RenderFarm reads format 1, so use a newer one.")]
    [InlineData(",level,", ",high,", ":3: `answer_elevation` is `high`; write one of: above, level, below.")]
    [InlineData(",2,7,", ",NaN,7,", ":3: `trial` is `NaN`; write a number from 1 to 7.")]
    [InlineData(",2,7,", ",1,7,", ":3: trial 1 of run-")]
    [InlineData(",42,", ",43,", ":3: `seed` differs from ")]
    [InlineData("Zoë", "Zoë, Z", ":3: this row has 28 cells, and the header 27; give each a column.")]
    [InlineData("Zoë", "\"Zoë", ":3: a quotation mark in this row is never closed; close it, or remove it.")]
    public void A_wrong_row_is_named_by_its_line(string saved, string changed, string message)
    {
        string[] lines = File.ReadAllLines(Localization);
        lines[2] = lines[2].Replace(saved, changed);
        File.WriteAllLines(_folder["a.csv"], lines);

        Assert.StartsWith(_folder["a.csv"] + message, Assert.Throws<InputException>(() => Scores(_folder["a.csv"])).Message);
    }

    private string Scores(params string[] paths)
    {
        ListeningResults results = ListeningResults.Of(AnswerFiles.Read(paths, _warnings.Add));
        return JsonSerializer.Serialize(new[] { ResultTable.LocalizationByListener(results), ResultTable.AbxByListener(results) });
    }
}
