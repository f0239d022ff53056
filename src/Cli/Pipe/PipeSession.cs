using System.Globalization;
using System.Text;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Cli.Local;
using RenderFarm.Formats;
using RenderFarm.Formats.Recipes;
using RenderFarm.Formats.Scenes;
using RenderFarm.Jobs;
using RenderFarm.Jobs.Datasets;

namespace RenderFarm.Cli.Pipe;

/// <summary>Answers one program's requests, and keeps the recipes that it has opened.</summary>
internal sealed class PipeSession : IDisposable
{
    /// <summary>A scene that takes longer than this on one core is worth the other cores' start.</summary>
    private const double ManyThreadsSeconds = 0.5;

    private readonly Dictionary<string, (RecipeFile File, ClipRenderer Renderer)> _recipes = [];

    /// <param name="arrays">By the names that the scene gives them.</param>
    public PipeAnswer Answer(PipeRequest request, Dictionary<string, Signal> arrays, CancellationToken cancellation)
    {
        try
        {
            return request.Op switch
            {
                "render" or "ir" => Render(request, arrays, cancellation),
                "open" => Open(request, cancellation),
                "clip" => Clip(request, cancellation),
                _ => throw new InputException($"`{request.Op}` is not a request that this RenderFarm knows; upgrade it."),
            };
        }
        catch (Exception error) when (error is InputException or InvalidSceneException or IOException or UnauthorizedAccessException)
        {
            return new PipeAnswer { Error = error.Message };
        }
    }

    public void Dispose()
    {
        foreach ((RecipeFile file, _) in _recipes.Values)
        {
            file.Dispose();
        }
    }

    /// <summary>The samples as they are before any rounding to integers.</summary>
    private static Scene InFloats(Scene scene)
    {
        static OutputFormat Plain(OutputFormat format) => format with { Encoding = SampleEncoding.Float32, FileFormat = FileFormat.Wav };
        return scene with
        {
            Output = Plain(scene.Output),
            Outputs = [.. scene.Outputs.Select(output => output with { Format = Plain(output.Format) })],
        };
    }

    /// <param name="wavs">One for each of the scene's files, which ends with its samples.</param>
    private static PipeFile[] FilesOf(Scene scene, IEnumerable<ReadOnlyMemory<byte>> wavs) =>
    [.. OutputFile.AllOf(scene).Zip(wavs, (file, wav) =>
    {
        SceneOutput output = scene.AllOutputs[file.Output];
        string name = output.EachSource ? $"{output.Name}/{scene.Sources[file.Sources[0]].Name}" : output.Name;
        int bytes = (int)(sizeof(float) * output.Format.Channels * scene.Frames);
        return new PipeFile(name, output.Format.Channels, scene.Frames, wav[^bytes..]);
    })];

    private static PipeAnswer Render(PipeRequest request, Dictionary<string, Signal> arrays, CancellationToken cancellation)
    {
        string text = request.Text ?? TextFile.Read(request.Name);
        using var file =
            new SceneFile(request.Name, text, new DiskSceneFiles(request.Folder), disk => new WithArrays(disk, arrays), _ => { });
        Scene scene = InFloats(file.Scene);
        if (request.Op == "ir")
        {
            Scene heard = file.HeardAt(request.Output);
            scene = ImpulseResponse.SceneFor(heard, file.Source(heard, request.Source), file.Time(request.Time));
        }

        int threads = JobCost.Of(scene).CpuSeconds > ManyThreadsSeconds ? Environment.ProcessorCount : 1;
        IEnumerable<ReadOnlyMemory<byte>> wavs = ClipRenderer.RenderInMemory(scene, threads, cancellation).Select(each => each.Content);
        return new PipeAnswer { Warnings = file.Warnings, Files = FilesOf(scene, wavs) };
    }

    private PipeAnswer Open(PipeRequest request, CancellationToken cancellation)
    {
        Recipe recipe = Recipe.TryRead(request.Text ?? TextFile.Read(request.Name), request.Name)
            ?? throw new InputException($"{request.Name}: this has no `scene` key, so it is not a recipe; put the scene under one.");
        var file = new RecipeFile(recipe, request.Folder);
        Corpus corpus = request.Corpus is { } listed
            ? Corpus.Parse(Encoding.UTF8.GetBytes(listed), recipe, request.Name)
            : file.ListCorpus(cancellation);
        _recipes[request.Recipe] = (file, file.Renderer(corpus));
        return new PipeAnswer
        {
            Values =
            {
                ["text"] = recipe.Text,
                ["count"] = recipe.Count.ToString(CultureInfo.InvariantCulture),
                ["corpus"] = request.Corpus is null ? Encoding.UTF8.GetString(corpus.ToBytes()) : null,
            },
        };
    }

    private PipeAnswer Clip(PipeRequest request, CancellationToken cancellation)
    {
        if (!_recipes.TryGetValue(request.Recipe, out (RecipeFile File, ClipRenderer Renderer) open))
        {
            throw new InputException($"No recipe has been opened as `{request.Recipe}`.");
        }

        Scene? scene = null;
        Clip clip = open.Renderer.Render(request.Index, cancellation, drawn => scene = InFloats(drawn));
        return clip is not RenderedClip rendered ? new PipeAnswer { Error = ((FailedClip)clip).Message } : new PipeAnswer
        {
            Warnings = rendered.Warnings,
            Files = FilesOf(scene!, rendered.Audio.Select(audio => audio.Content)),
            Values =
            {
                ["name"] = open.File.Recipe.NameOf(request.Index),
                ["scene"] = rendered.Scene,
                ["labels"] = rendered.Labels,
                ["facts"] = rendered.Facts,
            },
        };
    }

    private sealed class WithArrays(ISceneFiles disk, Dictionary<string, Signal> arrays) : ISceneFiles
    {
        public byte[] ReadAllBytes(string name) => disk.ReadAllBytes(name);

        public Signal OpenRecording(string name, int? channel) => arrays.GetValueOrDefault(name) ?? disk.OpenRecording(name, channel);
    }
}
