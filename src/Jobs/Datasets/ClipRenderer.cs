using System.Text.Json.Nodes;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Formats.Recipes;
using RenderFarm.Formats.Scenes;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Jobs.Datasets;

/// <summary>Renders a recipe's clips whole, in memory and on the calling thread. Thread-safe.</summary>
/// <param name="openFiles">Gives the files for one clip. If they are disposable, they are disposed after it.</param>
internal sealed class ClipRenderer(ClipDrawer drawer, Func<ISceneFiles> openFiles)
{
    /// <summary>Counted in floating point: a clip is held in memory.</summary>
    public const long MaxClipBytes = 512 << 20;

    /// <summary>Short clips then hand on no state, and long ones hold few parts at a time.</summary>
    private const double SegmentSeconds = 4;

    public Recipe Recipe => drawer.Recipe;

    /// <summary>The files of a scene, as <see cref="LocalRenderer"/> would write them.</summary>
    /// <exception cref="InputException">They are too large, or a level cannot be met.</exception>
    public static (RenderedFile File, ReadOnlyMemory<byte> Content)[] RenderInMemory(
        Scene scene, int threads, CancellationToken cancellation)
    {
        long channels = BusLayout.Of(scene).Files.Sum(file => scene.AllOutputs[file.Output].Format.Channels);
        if (sizeof(float) * channels * scene.Frames > MaxClipBytes)
        {
            throw new InputException(
                $"The result would be over {MaxClipBytes >> 20} MB, the limit for a clip; render it as a scene, to files.");
        }

        List<MemoryStream> streams = [];
        MemoryStream Open(string path)
        {
            streams.Add(new MemoryStream());
            return streams[^1];
        }

        JobPlan plan = JobPlanner.Plan(scene, threads == 1 ? SegmentSeconds : null);
        IReadOnlyList<RenderedFile> files = LocalJob.Run(scene, plan, new JobDestination(Open), threads, null, cancellation);
        return [.. files.Zip(streams, (file, stream) => (file, new ReadOnlyMemory<byte>(stream.GetBuffer(), 0, (int)stream.Length)))];
    }

    /// <summary>A file's path within a result, without its extension. A scene's single output is called `audio`.</summary>
    public static string StemOf(string path) => path == "" ? "audio" : path[..path.LastIndexOf('.')];

    /// <summary>The text of a clip's labels, for its first output's listener; null if the recipe has none.</summary>
    public static string? LabelsOf(Scene scene, Recipe recipe)
    {
        Scene heard = scene.HeardAt(scene.AllOutputs[0]);
        IEnumerable<string>? lines = recipe.Labels switch
        {
            LabelFormat.Csv => LabelTable.Csv(heard, LabelTable.UsualRate),
            LabelFormat.Dcase => LabelTable.Dcase(heard, recipe.Classes),
            _ => null,
        };
        return lines is null ? null : string.Concat(lines.Select(line => line + "\n"));
    }

    /// <param name="change">Alters the scene after it has been drawn.</param>
    public Clip Render(int index, CancellationToken cancellation, Func<Scene, Scene>? change = null)
    {
        ISceneFiles files = openFiles();
        using var owned = files as IDisposable;
        DrawnClip? drawn = null;
        try
        {
            drawn = drawer.Draw(index, files, cancellation);
            return Render(change is null ? drawn : drawn with { Scene = change(drawn.Scene) }, cancellation);
        }
        catch (Exception error) when (error is InputException or ClipException)
        {
            return new FailedClip(index, error.Message, IsRecipeWrong: drawn is null && error is InputException);
        }
    }

    private static JsonObject Facts(DrawnClip clip, RenderedFile[] files)
    {
        static JsonObject Map(IEnumerable<(string Key, JsonNode? Value)> entries) =>
            new(entries.DistinctBy(entry => entry.Key).Select(entry => KeyValuePair.Create(entry.Key, entry.Value)));
        IEnumerable<KeyValuePair<string, double>> gains = files[0].Summary.SourceGains ?? new Dictionary<string, double>();
        return new JsonObject
        {
            ["duration"] = (double)clip.Scene.Frames / clip.Scene.SampleRate,
            ["tries"] = clip.Rejections.Count + 1,
            ["draws"] = Map(clip.Values.Select(value => (value.Key, value.Value))),
            ["sourceGains"] = Map(gains.Select(gain => (gain.Key, (JsonNode?)gain.Value))),
            ["normalizeGains"] = Map(files.Where(file => file.Summary.NormalizeGain is not null)
                .Select(file => (StemOf(file.Path), (JsonNode?)file.Summary.NormalizeGain))),
            ["peak"] = files.Max(file => file.Summary.Peak),
        };
    }

    private RenderedClip Render(DrawnClip clip, CancellationToken cancellation)
    {
        (RenderedFile File, ReadOnlyMemory<byte> Content)[] rendered = RenderInMemory(clip.Scene, threads: 1, cancellation);
        RenderedFile[] files = Array.ConvertAll(rendered, each => each.File);
        ClipAudio[] audio = Array.ConvertAll(rendered, each =>
            new ClipAudio(StemOf(each.File.Path), each.File.Path == "" ? ".wav" : Path.GetExtension(each.File.Path), each.Content));
        List<string> warnings = [.. clip.Warnings];
        if (files.Any(file => file.Summary.Peak > 1))
        {
            warnings.Add("the sound peaks over full scale, so it clips as PCM; lower the levels, or give the scene `normalize: -1`.");
        }
        else if (files.All(file => file.Summary.Peak == 0))
        {
            warnings.Add("the clip is silent; check that the `duration` leaves time for each source to start and for its sound to arrive.");
        }

        string facts = Facts(clip, files).ToJsonString();
        return new RenderedClip(clip.Index, audio, clip.Document.ToJsonString(), LabelsOf(clip.Scene, Recipe), facts, warnings);
    }
}
