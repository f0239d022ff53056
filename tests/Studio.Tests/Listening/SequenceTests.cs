using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats;
using RenderFarm.Reports.Answers;
using RenderFarm.Studio.Listening.Plans;

namespace RenderFarm.Studio.Tests.Listening;

public sealed class SequenceTests
{
    private static readonly Direction[] Three = [new(0, 0), new(90, 0), new(180, 30)];

    [Fact]
    public void The_fixed_sequence_is_the_one_in_the_manual()
    {
        double[] fine = [0, -15, -30, -45, -60, -75, -90, -105, -120, -135, -150, -165, 180, 120, 60];
        double[] coarse = [0, -30, -60, -90, -120, -150, 180, 120, 60];
        (double, double)[] oneSet =
            [.. fine.Select(az => (az, 0.0)), .. fine.Select(az => (az, 37.0)), .. coarse.Select(az => (az, -41.0))];

        Presentation[] played = [.. ToySets.Localization(ToySets.Inputs()).Trials.Select(trial => trial.Presented)];

        Assert.Equal([.. oneSet, .. oneSet], played.Select(one => (one.AzimuthDegrees, one.ElevationDegrees)));
        Assert.Equal([.. Enumerable.Repeat("first.sofa", 39), .. Enumerable.Repeat("second.sofa", 39)], played.Select(one => one.Set));
    }

    [Fact]
    public void The_left_side_mirrors_the_right_and_both_go_all_round()
    {
        Assert.Equal([0, 15, 30], DirectionGrid.Of(Side.Left)[..3].Select(direction => direction.AzimuthDegrees));
        Assert.Equal(24 + 24 + 12, DirectionGrid.Of(Side.Both).Distinct().Count());
    }

    [Fact]
    public void A_random_order_has_every_condition_once_in_each_repeat_and_follows_its_seed()
    {
        string[] order = Shuffled(seed: 7);

        Assert.Equal(order, Shuffled(seed: 7));
        Assert.NotEqual(order, Shuffled(seed: 8));
        Assert.Equal(4 + (3 * 6), order.Length);
        Assert.Equal(2, order[..4].Count(trial => trial.StartsWith("first", StringComparison.Ordinal)));
        Assert.All(order[4..].Chunk(6), repeat => Assert.Equal(6, repeat.Distinct().Count()));
        Assert.NotEqual(order[4..10], order[10..16]);
    }

    [Fact]
    public void X_and_the_place_of_the_measured_response_are_tossed_independently()
    {
        AbxTrial[] trials = [.. ToySets.Abx(ToySets.Inputs(), trialsPerSet: 1000).Trials.Cast<AbxTrial>()];

        // Each count is binomial, with a mean of 500 and a deviation of 19.
        Assert.All(trials.CountBy(trial => (trial.Measured, trial.X)), count => Assert.InRange(count.Value, 430, 570));
        Assert.All(trials.Zip(trials[1..]).CountBy(pair => (pair.First.X, pair.Second.X)), count => Assert.InRange(count.Value, 430, 570));
        Assert.All(trials, trial => Assert.Same(trial.Sounds[trial.X == AbxChoice.A ? "a" : "b"], trial.Sounds["x"]));
    }

    [Fact]
    public void A_thinned_set_is_tested_only_where_it_has_no_measurement()
    {
        TestPlan plan = new AbxDesign(30, KeptCount: 6, KeepsCipic91: false, []).Plan(ToySets.Inputs(), Assert.Fail, Wait.Cancel);

        // Six spread directions are the axes, and the toy set's others lie 30° to 55° from those.
        Assert.All(plan.Trials.Cast<AbxTrial>(), trial => Assert.InRange(trial.NearestKeptDegrees, 29.9, 55));
    }

    [Fact]
    public void A_set_that_is_kept_whole_leaves_nothing_to_test()
    {
        var design = new AbxDesign(5, KeptCount: 1000, KeepsCipic91: false, []);

        Assert.EndsWith(
            "would be kept, so none is left to test; keep fewer.",
            Assert.Throws<InputException>(() => design.Plan(ToySets.Inputs(), Assert.Fail, Wait.Cancel)).Message);
    }

    [Fact]
    public void Directions_that_a_set_lacks_are_warned_of()
    {
        HrirSet whole = ToySets.Impulses();
        TestInputs inputs = ToySets.Inputs() with { Sets = [new("upper", whole.With(whole.Pairs.Where(pair => pair.Direction.Z > -0.1)))] };
        var warnings = new List<string>();

        new LocalizationDesign(Side.Right, [new(0, 0), new(0, -41)], TrialOrder.Fixed, 1).Plan(inputs, warnings.Add, Wait.Cancel);
        new AbxDesign(1, null, false, [new(33, 0)]).Plan(inputs, warnings.Add, Wait.Cancel);

        Assert.EndsWith("the furthest is 0,-41, by 41°.", warnings[0]);
        Assert.Equal("upper: it has no measurement at 33,0, so the closest is tested: 30,0.", warnings[1]);
    }

    private static string[] Shuffled(int seed)
    {
        var design = new LocalizationDesign(Side.Right, Three, TrialOrder.Random, Repeats: 3);
        TestPlan plan = design.Plan(ToySets.Inputs(practiceTrials: 4, seed), Assert.Fail, Wait.Cancel);
        return [.. plan.Trials.Select(trial => $"{trial.Presented.Set} {trial.Presented.AzimuthDegrees}")];
    }
}
