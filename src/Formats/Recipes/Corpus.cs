using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.FileSystemGlobbing;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Recipes;

/// <param name="Path">As a scene in the recipe's folder would name it.</param>
/// <param name="Seconds">Of a recording; null for any other file, and for one that could not be read.</param>
public sealed record CorpusFile(
    [property: JsonPropertyName("path")] string Path,
    [property: JsonPropertyName("seconds")] double? Seconds);

/// <summary>The files that each `pick` of a recipe chooses from. It is listed once and then kept, so that no draw shifts.</summary>
public sealed class Corpus
{
    private const int Format = 1;

    private readonly Dictionary<string, CorpusFile[]> _picks;

    private Corpus(Dictionary<string, CorpusFile[]> picks) => _picks = picks;

    public int Count => _picks.Values.Sum(files => files.Length);

    /// <summary>The recordings that could not be read when they were listed.</summary>
    public IEnumerable<string> Unreadable => _picks.Values.Where(files => files.Any(file => file.Seconds is not null))
        .SelectMany(files => files).Where(file => file.Seconds is null).Select(file => file.Path).Distinct();

    /// <summary>Lists the files in the order of their names. Hidden ones are left out, and letter case does not matter.</summary>
    /// <param name="folder">The recipe's.</param>
    /// <exception cref="InputException">A pattern matches nothing.</exception>
    public static Corpus List(Recipe recipe, string folder, CancellationToken cancellation = default)
    {
        var problems = new Problems(recipe.FileName);
        Dictionary<string, CorpusFile[]> picks = [];
        foreach ((string pattern, bool isAudio, Field field) in recipe.Picks)
        {
            picks[pattern] = [.. Matching(pattern, folder).Order(StringComparer.Ordinal).AsParallel().AsOrdered()
                .WithCancellation(cancellation)
                .Select(name => new CorpusFile(name, isAudio ? AudioLength.Of(Path.Combine(folder, name)) : null))];
            if (picks[pattern] is [])
            {
                problems.Add(
                    field.Line, field.Path, $"no file in {folder} matches {field.Shown}; the wildcards are * and, for any folders, **.");
            }
        }

        return problems.Count == 0 ? new Corpus(picks) : throw problems.Report();
    }

    /// <param name="name">Where the bytes are from, for messages.</param>
    /// <exception cref="InputException">They are not a list that this version wrote for the recipe.</exception>
    public static Corpus Parse(byte[] json, Recipe recipe, string name)
    {
        try
        {
            Stored? stored = JsonSerializer.Deserialize(json, CorpusJson.Default.Stored);
            return stored?.Format == Format && recipe.Picks.All(pick => stored.Picks.GetValueOrDefault(pick.Pattern) is [_, ..])
                ? new Corpus(stored.Picks)
                : throw new JsonException("It is of another format or another recipe.");
        }
        catch (JsonException error)
        {
            throw new InputException($"{name}: this is not the recipe's list of files ({error.Message}); restore it.", error);
        }
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(new Stored(Format, _picks), CorpusJson.Default.Stored);

    internal CorpusFile[] FilesOf(string pattern) => _picks[pattern];

    private static IEnumerable<string> Matching(string pattern, string folder)
    {
        // The folders before the first wildcard may be anywhere, which the matcher does not allow.
        string slashed = pattern.Replace('\\', '/');
        int wildcard = slashed.Contains('*') ? slashed.IndexOf('*') : slashed.Length - 1;
        string prefix = slashed[..(slashed.LastIndexOf('/', wildcard) + 1)];
        string root = Path.GetFullPath(Path.Combine(folder, prefix));
        return slashed.Length == prefix.Length || slashed[prefix.Length..].Split('/').Contains("..") ? [] : new Matcher()
            .AddInclude(slashed[prefix.Length..]).GetResultsInFullPath(root)
            .Select(path => Path.GetRelativePath(root, path).Replace(Path.DirectorySeparatorChar, '/'))
            .Where(name => !name.Split('/').Any(step => step.StartsWith('.')))
            .Select(name => prefix + name);
    }

    internal sealed record Stored(
        [property: JsonPropertyName("format")] int Format,
        [property: JsonPropertyName("picks")] Dictionary<string, CorpusFile[]> Picks);
}

[JsonSourceGenerationOptions(RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Corpus.Stored))]
internal sealed partial class CorpusJson : JsonSerializerContext;
