using RenderFarm.Reports.Answers;
using RenderFarm.Studio.Listening.Stimuli;

namespace RenderFarm.Studio.Listening.Plans;

/// <param name="Sounds">By the name that the page asks for.</param>
internal record Trial(Presentation Presented, IReadOnlyDictionary<string, Stimulus> Sounds);

internal sealed record AbxTrial(
    Presentation Presented, IReadOnlyDictionary<string, Stimulus> Sounds, double NearestKeptDegrees, AbxChoice Measured, AbxChoice X)
    : Trial(Presented, Sounds);

/// <summary>All that a run will play. It follows from the settings alone.</summary>
/// <param name="Trials">Practice comes first.</param>
/// <param name="ChannelChecks">The sound in the `left` ear alone and in the `right`, as loud as a trial.</param>
internal sealed record TestPlan(
    TestKind Test,
    IReadOnlyDictionary<string, string> Settings,
    IReadOnlyList<Trial> Trials,
    IReadOnlyDictionary<string, Stimulus> ChannelChecks,
    StimulusRenderer Renderer)
{
    public static Dictionary<string, Stimulus> ChannelChecksFor(StimulusRenderer renderer, CancellationToken cancel)
    {
        Stimulus[] checks = renderer.Calibrate([[[1], [0]], [[0], [1]]], cancel);
        return new() { ["left"] = checks[0], ["right"] = checks[1] };
    }
}
