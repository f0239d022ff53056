using System.Numerics;
using System.Xml.Linq;
using RenderFarm.Reports.Answers;
using RenderFarm.Reports.Listening;
using RenderFarm.Studio.Listening.Plans;

namespace RenderFarm.Studio.Tests.Listening;

/// <summary>Scripted answers, whose statistics are worked out beside them.</summary>
public sealed class ScoreTests
{
    private readonly List<SavedAnswer> _answers = [];

    [Fact]
    public void Scripted_listeners_get_the_scores_and_the_ranks_that_their_rules_give()
    {
        foreach ((double azimuth, double elevation) in DirectionGrid.Of(Side.Right))
        {
            ElevationClass right = elevation > 0 ? ElevationClass.Above : elevation < 0 ? ElevationClass.Below : ElevationClass.Level;
            Add("inside", azimuth, elevation, heard: null, ElevationClass.Level);
            Add("mirrored", azimuth, elevation, 180 - azimuth, right);
            Add("perfect", azimuth, elevation, azimuth, right);
            Add("flat", azimuth, elevation, azimuth, ElevationClass.Level);
        }

        IReadOnlyList<LocalizationScore> scores = ListeningResults.Of(_answers).Localization;
        (LocalizationScore perfect, LocalizationScore flat) = (scores[0], scores[1]);
        (LocalizationScore mirrored, LocalizationScore inside) = (scores[2], scores[3]);

        Assert.Equal(["1 perfect", "2 flat", "3 mirrored", "4 inside"], scores.Select(score => $"{score.Rank} {score.Set}"));
        Assert.Equal((0, 0), (perfect.OverallErrorDegrees, perfect.LateralErrorDegrees));
        Assert.Equal((new(0, 36), new(39, 39)), (perfect.FrontBackConfusions, perfect.ElevationCorrect));
        Assert.Equal(((15 * 37) + (9 * 41)) / 39.0, flat.OverallErrorDegrees, 1e-9);
        Assert.Equal([new("above", 0, 15, 0), new("level", 0, 15, 0), new ElevationCounts("below", 0, 9, 0)], flat.Elevations);
        Assert.Equal((new(18, 18), new(18, 18)), (mirrored.FrontHeardBehind, mirrored.BackHeardInFront));
        Assert.Equal(0, mirrored.LateralErrorDegrees!.Value, 1e-9);
        Assert.Equal((90, null, new(39, 39)), (inside.OverallErrorDegrees, inside.LateralErrorDegrees, inside.InsideHead));
        Assert.Equal(new(0, 0), inside.FrontBackConfusions);
    }

    [Theory]
    [InlineData(30, 0, 40, 10, 10, 0, 1)]
    [InlineData(180, 0, -170, 10, 10, 0, 1)]
    [InlineData(-30, 0, -140, 10, 110, 1, 1)]
    [InlineData(90, 0, 120, 30, 30, 0, 0)]
    [InlineData(75, 0, 90, 15, 15, 0, 1)]
    [InlineData(90, 60, -90, 60, 60, 0, 0)]
    public void One_answer_has_the_errors_of_its_geometry(
        double azimuth, double elevation, double heard, double lateral, double overall, int confused, int confusable)
    {
        Add("set", azimuth, elevation, heard, elevation > 0 ? ElevationClass.Above : ElevationClass.Level);
        LocalizationScore score = ListeningResults.Of(_answers).Localization.Single();

        Assert.Equal(lateral, score.LateralErrorDegrees!.Value, 1e-9);
        Assert.Equal(overall, score.OverallErrorDegrees, 1e-9);
        Assert.Equal(new(confused, confusable), score.FrontBackConfusions);
    }

    [Fact]
    public void Each_listener_weighs_the_same_and_practice_nothing()
    {
        Add("set", 0, 0, heard: 180, listener: "p1", isPractice: true);
        Add("set", 0, 0, heard: 5, listener: "p1");
        Add("set", 0, 0, heard: 15, listener: "p1");
        Add("set", 0, 0, heard: 20, listener: "p2");
        Add("set", 0, 0, heard: 30, listener: "p3");
        ListeningResults results = ListeningResults.Of(_answers);

        // The means are 10, 20 and 30. Student's t is 4.303 for two degrees of freedom, and 12.706 for one.
        Assert.Equal(20, results.Localization[0].OverallErrorDegrees, 1e-9);
        Assert.Equal(4.303 * 10 / Math.Sqrt(3), results.Localization[0].OverallMarginDegrees!.Value, 0.01);
        Assert.Equal(12.706 * 5, results.Listeners[0].Localization[0].OverallMarginDegrees!.Value, 0.01);
    }

    [Fact]
    public void Equal_sets_share_a_rank_and_what_weakens_the_ranking_is_said()
    {
        Add("a", 0, 0, heard: 10, listener: "p1");
        Add("b", 0, 0, heard: -10, listener: "p2");
        ListeningResults results = ListeningResults.Of(_answers);

        Assert.Equal([1, 1], results.Localization.Select(score => score.Rank));
        Assert.Contains("run-p1 of p1 has 1 of its 500 answers; those are counted.", results.Warnings);
        Assert.Contains(results.Warnings, warning => warning.StartsWith("Not every listener", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(10, 10)]
    [InlineData(12, 16)]
    [InlineData(15, 20)]
    [InlineData(530, 1000)]
    public void The_probability_of_guessing_is_the_sum_of_binomial_terms(int correct, int trials)
    {
        (BigInteger ways, BigInteger atLeast) = (1, 0);
        for (int right = trials; right >= correct; right--)
        {
            atLeast += ways;
            ways = ways * right / (trials - right + 1);
        }

        double expected = (double)atLeast / Math.Pow(2, trials);
        Assert.Equal(1, new AbxScore("", "", "", 0, 1, trials, correct).Probability / expected, 1e-9);
    }

    [Fact]
    public void The_interval_is_Clopper_and_Pearson_s()
    {
        var half = new AbxScore("", "", "", 0, 1, Trials: 10, Correct: 5);
        var all = new AbxScore("", "", "", 0, 1, Trials: 10, Correct: 10);

        Assert.Equal((0.187, 0.813), (Math.Round(half.ShareLow, 3), Math.Round(half.ShareHigh, 3)));
        Assert.Equal(Math.Pow(0.025, 0.1), all.ShareLow, 1e-6);
    }

    [Fact]
    public void An_answer_on_the_left_is_drawn_on_the_left_and_joined_to_what_was_played()
    {
        Add("set", 0, 0, heard: 90);
        XElement line = XElement.Parse(AnswerCircles.Svg(_answers, ["set"])).Descendants().Single(part => part.Name.LocalName == "line");
        int Sign(string attribute) => Math.Sign((double)line.Attribute(attribute)!);

        Assert.Equal((0, -1, -1, 0), (Sign("x1"), Sign("y1"), Sign("x2"), Sign("y2")));
    }

    [Fact]
    public void Names_stay_text_in_the_page_and_the_pictures()
    {
        const string Name = "<script>&\"</svg>\u0001\uFFFF";
        Add(Name, 0, 0, heard: 10, listener: Name);
        Add(Name, 0, 0, heard: 10, listener: "p2");

        Assert.DoesNotContain("<script", ListeningReport.Html(_answers, ListeningResults.Of(_answers)));
        Assert.Contains("<script>&\"</svg>\\u0001", XElement.Parse(AnswerCircles.Svg(_answers, [Name])).Value);
    }

    private void Add(
        string set, double azimuth, double elevation, double? heard, ElevationClass named = ElevationClass.Level, string listener = "p1",
        bool isPractice = false)
    {
        Dictionary<string, string> settings = SettingColumn.Of(TestKind.Localization).ToDictionary(setting => setting.Name, _ => "1");
        var run = new RunDescription($"run-{listener}", TestKind.Localization, listener, 500, settings);
        var presented = new Presentation(_answers.Count + 1, isPractice, set, azimuth, elevation);
        _answers.Add(new SavedAnswer("", run, new LocalizationAnswer(presented, heard, named)));
    }
}
