using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats;
using RenderFarm.Reports.Answers;
using RenderFarm.Studio.Listening.Stimuli;

namespace RenderFarm.Studio.Listening.Plans;

internal enum TrialOrder
{
    Random,
    Fixed,
}

/// <summary>Plans a localisation test: every direction with every set, once in each repeat.</summary>
/// <param name="Chosen">Directions in place of the grid, or none.</param>
internal sealed record LocalizationDesign(Side Side, IReadOnlyList<Direction> Chosen, TrialOrder Order, int Repeats)
{
    public const string SoundName = "sound";

    private const double FarDegrees = 15;

    public TestPlan Plan(TestInputs inputs, Action<string> warn, CancellationToken cancel)
    {
        IReadOnlyList<Direction> directions = Chosen is [] ? DirectionGrid.Of(Side) : Chosen;
        long trialCount = inputs.PracticeTrials + ((long)Repeats * inputs.Sets.Count * directions.Count);
        if (trialCount > AnswerFormat.MaxTrials)
        {
            throw new InputException($"This makes {trialCount} trials, and a run may have {AnswerFormat.MaxTrials}; lower --repeats.");
        }

        var renderer = new StimulusRenderer(inputs.Sound.Content, inputs.Headphones?.Content);
        var stimuli = new List<Stimulus[]>();
        foreach ((string name, HrirSet set) in inputs.Sets)
        {
            WarnOfGaps(name, set, directions, warn);
            var head = new TestHead(set, inputs.Interpolation, inputs.Equalizes(set));
            stimuli.Add(renderer.Calibrate([.. directions.Select(direction => head.At(direction.Vector))], cancel));
        }

        Trial TrialOf((int Set, int Direction) condition, int index)
        {
            (double azimuth, double elevation) = directions[condition.Direction];
            var presented = new Presentation(index + 1, index < inputs.PracticeTrials, inputs.Sets[condition.Set].Name, azimuth, elevation);
            return new Trial(presented, new Dictionary<string, Stimulus> { [SoundName] = stimuli[condition.Set][condition.Direction] });
        }

        Trial[] trials = [.. Sequence(inputs, directions.Count).Select(TrialOf)];
        return new TestPlan(TestKind.Localization, Settings(inputs), trials, TestPlan.ChannelChecksFor(renderer, cancel), renderer);
    }

    private static void WarnOfGaps(string name, HrirSet set, IReadOnlyList<Direction> directions, Action<string> warn)
    {
        Direction[] far = [.. directions.Where(direction => direction.DegreesFrom(set) > FarDegrees)];
        if (far.Length > 0)
        {
            Direction worst = far.MaxBy(direction => direction.DegreesFrom(set));
            warn($"{name}: it has no measurement within {FarDegrees}° of {far.Length} of the directions, and is interpolated there; "
                + $"the furthest is {worst}, by {worst.DegreesFrom(set):0}°.");
        }
    }

    /// <summary>Practice takes the sets in turn, so that it favours none.</summary>
    private (int Set, int Direction)[] Sequence(TestInputs inputs, int directionCount)
    {
        int[] sets = [.. Enumerable.Range(0, inputs.Sets.Count)];
        int[] directions = [.. Enumerable.Range(0, directionCount)];
        (int, int)[] block = [.. sets.SelectMany(set => directions.Select(direction => (set, direction)))];
        var draws = new SeededDraws(inputs.Seed);
        (int, int)[] scored = Order == TrialOrder.Random
            ? draws.Cycled(block, Repeats * block.Length)
            : [.. Enumerable.Repeat(block, Repeats).SelectMany(pass => pass)];
        return [.. draws.Cycled(sets, inputs.PracticeTrials).Zip(draws.Cycled(directions, inputs.PracticeTrials)), .. scored];
    }

    private Dictionary<string, string> Settings(TestInputs inputs) => new(inputs.Settings())
    {
        [SettingColumn.Directions.Name] = Chosen is [] ? AnswerRow.Word(Side) : string.Join(" | ", Chosen),
        [SettingColumn.Order.Name] = AnswerRow.Word(Order),
        [SettingColumn.Repeats.Name] = $"{Repeats}",
    };
}
