using RenderFarm.Formats;
using RenderFarm.Formats.Recipes;
using RenderFarm.Jobs.Datasets;

namespace RenderFarm.Cli.Local;

/// <summary>A recipe on this machine, with its files.</summary>
internal sealed class RecipeFile(Recipe recipe, string folder) : IDisposable
{
    public Recipe Recipe => recipe;

    public RecipeFiles Files { get; } = new(folder);

    /// <summary>Null if the file is a plain scene.</summary>
    public static RecipeFile? TryOpen(string path) => Recipe.TryRead(TextFile.Read(path), path) is { } recipe
        ? new RecipeFile(recipe, Path.GetDirectoryName(Path.GetFullPath(path))!)
        : null;

    public Corpus ListCorpus(CancellationToken cancellation) => Corpus.List(recipe, folder, cancellation);

    public ClipRenderer Renderer(Corpus corpus) => new(new ClipDrawer(recipe, corpus), Files.ForClip);

    /// <summary>The clips that --range names, or all.</summary>
    public ClipRange Range(ClipRange? stated) => stated switch
    {
        null => new ClipRange(0, recipe.Count),
        { End: int.MaxValue } open when open.First < recipe.Count => open with { End = recipe.Count },
        { } range when range.End <= recipe.Count => range,
        _ => throw new InputException($"{recipe.FileName}: it has {recipe.Count} clips; choose a --range within them, or raise `count`."),
    };

    /// <summary>A mistake that the first clip shows is reported before the folder is tied to the recipe.</summary>
    public DatasetFolder OpenFolder(string path, int? shardSize, ClipRange range, CancellationToken cancellation) =>
        new(path, recipe, folder, shardSize, () =>
        {
            Corpus corpus = ListCorpus(cancellation);
            new ClipDrawer(recipe, corpus).VisitFiles(range.First, range.First + 1, Files.ForClip, cancellation);
            return corpus;
        });

    public void Dispose() => Files.Dispose();
}
