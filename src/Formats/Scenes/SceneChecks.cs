using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

/// <summary>Finds the problems that take the whole scene to see, and reports each at the key that it is about.</summary>
internal sealed class SceneChecks(Scene scene, Field root, StatedListener listener, StatedOutput[] outputs, List<StatedSource> sources)
{
    private static readonly Dictionary<string, string> KeyOfMember = new()
    {
        ["Microphones"] = "microphones",
        ["FileFormat"] = "format",
        ["NormalizePeak"] = "normalize",
        ["Sources"] = "sources",
        ["Level"] = "level",
    };

    /// <param name="names">Of all sources, those that could not be read too.</param>
    public void Report(IReadOnlyCollection<string> names)
    {
        IEnumerable<Field> lists = outputs.Where(output => output.Output.Sources is not null).Select(output => output.Section!["sources"]!);
        foreach (Field name in lists.SelectMany(list => list.Items("")).Concat(sources.Select(source => source.Against).OfType<Field>()))
        {
            if (!names.Contains(name.Scalar))
            {
                name.Report($"no source is called {name.Shown}; {Spelling.Suggest(name.Scalar!, names)}");
            }
        }

        ReportBrokenRules();
        if (root.Problems.Count == 0 && WhyTooMuch() is { } problem)
        {
            root.Report(problem);
        }

        sources.ForEach(WarnIfSealedOff);
    }

    private void ReportBrokenRules()
    {
        // A value that stands in for a wrong one may break a rule that the user's would not.
        bool hasStandIns = root.Problems.Count > 0;
        foreach (SceneProblem problem in SceneRules.Check(scene))
        {
            Field? field = FieldOf(problem);
            if (field is not null && (!hasStandIns || problem.Member.EndsWith(".Placement", StringComparison.Ordinal)))
            {
                field.Report(problem.Message);
            }
            else if (!hasStandIns)
            {
                root.Report($"{problem.Member}: {problem.Message}");
            }
        }
    }

    private Field? FieldOf(SceneProblem problem)
    {
        string[] steps = problem.Member.Split('.');
        StatedOutput? output = steps[0] == "Output" ? outputs[0] : outputs.Where((_, i) => steps[0] == $"Outputs[{i}]").FirstOrDefault();
        Section? source = sources.Find(read => ReferenceEquals(read.Source, problem.Source))?.Section;
        if (steps[^1] == "Placement")
        {
            return source is null ? (output?.Listener ?? listener).Place : source["position"] ?? source["trajectory"];
        }

        return KeyOfMember.TryGetValue(steps[^1], out string? key) ? (source ?? output?.Section)?[key] : null;
    }

    private string? WhyTooMuch()
    {
        long CountOf(SceneOutput output) => output.Sources?.Count ?? scene.Sources.Count;
        long files = scene.AllOutputs.Sum(output => output.EachSource ? CountOf(output) : 1);
        if (files > SceneLimits.Files)
        {
            return $"the outputs would be {files} files, over the limit of {SceneLimits.Files}; name fewer `sources` in those with `each`.";
        }

        int levels = scene.Sources.Count(source => source.Level is not null);
        long channels = scene.AllOutputs.Sum(output => output.Format.Channels * (output.EachSource ? CountOf(output) : 1 + levels));
        return channels > SceneLimits.SeparateChannels
            ? $"{channels} channels would be kept apart, over the limit of {SceneLimits.SeparateChannels}; "
                + "give fewer sources a `level` or a file of their own, or cut the outputs into several scenes."
            : OutputFile.FindClash(OutputFile.AllOf(scene));
    }

    private void WarnIfSealedOff(StatedSource stated)
    {
        (Source source, Section section, _) = stated;
        Trajectory trajectory = source.Placement.Trajectory;
        if (!source.IsDiffuse && scene.Room?.Shape is Polyhedron { IsDrawn: true } shape
            && trajectory.LeavesAt(shape.AudibleClearance, scene.Duration) is { } time)
        {
            string when = trajectory.TopSpeed == 0 ? "so it is silent" : $"where it is at {time:0.##} s, so it is silent there";
            (section["position"] ?? section["trajectory"])!.Warn(
                $"no sound can reach the listener from source `{source.Name}` at {trajectory.At(time).Position}, {when}; "
                + $"move it into the listener's air, which spans {shape.Bounds.Low} to {shape.Bounds.High}.");
        }
    }
}
