namespace RenderFarm.Acoustics.Scenes;

/// <summary>The part of <see cref="SceneRules"/> that is about what a scene is heard with and rendered to.</summary>
internal static class OutputRules
{
    /// <summary>The feedback network has 64 uncorrelated outputs.</summary>
    private const int MaxAmbisonicOrderWithFdn = 7;

    public static IEnumerable<(string Member, string? Message)> OfFormats(Scene scene)
    {
        yield return ("NormalizePeak", scene.NormalizePeak is { } peak ? PhysicalRange.Decibels.Check(peak) : null);
        foreach ((int i, SceneOutput output) in scene.AllOutputs.Index())
        {
            foreach ((string member, string? message) in OfFormat(scene, output.Format))
            {
                yield return ($"{FormatMember(scene, i)}.{member}", message);
            }

            foreach ((string member, string? message) in OfContent(scene, output))
            {
                yield return ($"Outputs[{i}].{member}", message);
            }

            if (output.Format.Layout == ChannelLayout.Binaural)
            {
                Head? head = (output.Listener ?? scene.Listener).Head;
                string owner = output.Listener is null ? "Listener" : $"Outputs[{i}].Listener";
                yield return (
                    $"{owner}.Head", head is null ? "binaural output needs a listener with a head; give it one." : head.Set.Defect);
                yield return ($"{owner}.Head.Radius", head is null ? null : PhysicalRange.Positive("metres").Check(head.Radius));
            }
        }
    }

    /// <summary>Where the outputs' own listeners, and their microphones, go.</summary>
    public static IEnumerable<(string Member, string? Message)> OfPlaces(Scene scene)
    {
        foreach ((int i, SceneOutput output) in scene.AllOutputs.Index())
        {
            if (output.Listener is { } own && MotionRules.Check(scene, "the listener", own.Placement, isSource: false) is { } message)
            {
                yield return ($"Outputs[{i}].Listener.Placement", message);
            }
            else if (output.Format.OpenArray is { Defect: null } array)
            {
                yield return (
                    $"{FormatMember(scene, i)}.Microphones",
                    MotionRules.CheckMicrophones(scene, array, (output.Listener ?? scene.Listener).Placement));
            }
        }
    }

    private static string FormatMember(Scene scene, int index) => scene.Outputs is [] ? "Output" : $"Outputs[{index}].Format";

    private static IEnumerable<(string, string?)> OfFormat(Scene scene, OutputFormat format)
    {
        yield return ("NormalizePeak", format.NormalizePeak is { } peak ? PhysicalRange.Decibels.Check(peak) : null);
        yield return ("NormalizeLoudness", format.NormalizeLoudness is { } lufs ? PhysicalRange.Loudness.Check(lufs) : null);
        if (new[] { scene.NormalizePeak, format.NormalizePeak, format.NormalizeLoudness }.Count(level => level is not null) > 1)
        {
            yield return ("NormalizePeak", "the output would be normalised twice; keep its own level or the scene's.");
        }

        if (format is { FileFormat: FileFormat.Flac, Channels: > OutputFormat.MaxFlacChannels })
        {
            yield return (
                "FileFormat", $"FLAC holds up to {OutputFormat.MaxFlacChannels} channels, and this has {format.Channels}; use WAV.");
        }

        int maxOrder = scene.Room?.Tail?.Type == TailType.Fdn ? MaxAmbisonicOrderWithFdn : int.MaxValue;
        yield return format.Layout switch
        {
            ChannelLayout.Ambisonics =>
                ("AmbisonicOrder", new PhysicalRange(0, maxOrder, $"from 0 to {maxOrder}").Check(format.AmbisonicOrder)),
            ChannelLayout.Microphones =>
                ("Microphones", format.Microphones is null ? "this layout needs microphones; give some." : format.Microphones.Defect),
            ChannelLayout.Speakers =>
                ("Speakers", format.Speakers is null ? "this layout needs loudspeakers; give some." : format.Speakers.Defect),
            _ => ("Layout", null),
        };
    }

    private static IEnumerable<(string, string?)> OfContent(Scene scene, SceneOutput output)
    {
        if (output.Name == "" && (scene.Outputs.Count > 1 || output.EachSource))
        {
            yield return ("Name", "an output that is not the only file needs a name; give it one.");
        }

        if (output.Sources is null && !output.EachSource)
        {
            yield break;
        }

        ILookup<string, Source> named = scene.Sources.ToLookup(source => source.Name);
        string? wrong = (output.Sources ?? named.Select(group => group.Key)).FirstOrDefault(name => named[name].Count() != 1);
        yield return ("Sources", output.Sources is [] ? "the list is empty; name at least one source."
            : wrong is null ? null
            : $"`{wrong}` is not the name of exactly one source; check the names.");
    }
}
