using System.Text.Json;
using System.Text.Json.Serialization;
using RenderFarm.Acoustics;
using RenderFarm.Formats;
using RenderFarm.Formats.Recipes;

namespace RenderFarm.Jobs.Datasets;

/// <summary>Ties a folder to one recipe and one list of files, and to one process at a time.</summary>
internal sealed class DatasetClaim : IDisposable
{
    private const int Format = 1;

    private readonly string _folder;
    private readonly FileStream _lock;

    /// <exception cref="InputException">The folder holds something else, is in use, or cannot be written.</exception>
    public DatasetClaim(string folder, Recipe recipe, int? shardSize, Func<Corpus> listCorpus)
    {
        _folder = folder;
        WorkFolder = Path.Combine(folder, ".renderfarm");
        var wanted = new Stored(Format, recipe.Identity, Engine.Version, shardSize);

        // A recipe whose files cannot be listed leaves no folder behind.
        Corpus? listed = File.Exists(ClaimPath) ? null : listCorpus();
        _lock = Lock();
        try
        {
            Corpus = File.Exists(ClaimPath) ? Resume(wanted, recipe) : Begin(wanted, listed ?? listCorpus());
            Array.ForEach(Directory.GetFiles(WorkFolder, "*.partial"), File.Delete);
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    /// <summary>Its files that end with .partial go when the folder is next claimed.</summary>
    public string WorkFolder { get; }

    /// <summary>As the first run listed it.</summary>
    public Corpus Corpus { get; }

    private string ClaimPath => Path.Combine(WorkFolder, "recipe.json");

    private string CorpusPath => Path.Combine(WorkFolder, "corpus.json");

    public void Dispose() => _lock.Dispose();

    private static void Write(string path, byte[] content)
    {
        using var file = new PendingFile(path);
        file.Stream.Write(content);
        file.Commit();
    }

    private FileStream Lock()
    {
        try
        {
            Directory.CreateDirectory(WorkFolder);
            return new FileStream(Path.Combine(WorkFolder, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{_folder}: it cannot be written, or another run is filling it ({error.Message}); wait, or name another folder.", error);
        }
    }

    private Corpus Begin(Stored wanted, Corpus corpus)
    {
        if (File.Exists(Path.Combine(_folder, Manifest.FileName)))
        {
            throw new InputException(
                $"{_folder}: it has a {Manifest.FileName}, but no record of the recipe that made it; name another folder.");
        }

        Write(CorpusPath, corpus.ToBytes());
        Write(ClaimPath, JsonSerializer.SerializeToUtf8Bytes(wanted, ClaimJson.Default.Stored));
        return corpus;
    }

    private Corpus Resume(Stored wanted, Recipe recipe)
    {
        string? problem = ReadClaim() switch
        {
            not { Format: Format } => "its record of its recipe is damaged, or from a newer RenderFarm",
            { Recipe: var other } when other != wanted.Recipe => "another recipe has filled it, and only `count` may differ",
            { Engine: var other } when other != wanted.Engine =>
                $"version {other} of the engine has filled it, and this is {wanted.Engine}",
            { ShardSize: var size } when size != wanted.ShardSize =>
                size is null ? "it was filled without --shard-size" : $"it was filled with --shard-size {size}",
            _ => null,
        };
        return problem is null
            ? Corpus.Parse(File.ReadAllBytes(CorpusPath), recipe, CorpusPath)
            : throw new InputException($"{_folder}: {problem}; name another folder, or delete this one.");
    }

    private Stored? ReadClaim()
    {
        try
        {
            return JsonSerializer.Deserialize(File.ReadAllBytes(ClaimPath), ClaimJson.Default.Stored);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    internal sealed record Stored(
        [property: JsonPropertyName("format")] int Format,
        [property: JsonPropertyName("recipe")] string Recipe,
        [property: JsonPropertyName("engine")] int Engine,
        [property: JsonPropertyName("shardSize")] int? ShardSize);
}

[JsonSerializable(typeof(DatasetClaim.Stored))]
internal sealed partial class ClaimJson : JsonSerializerContext;
