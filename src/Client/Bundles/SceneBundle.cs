using System.Text.Json;
using System.Text.Json.Serialization;
using RenderFarm.Formats;
using RenderFarm.Storage;

namespace RenderFarm.Client.Bundles;

/// <summary>A scene that needs no file system: its text, and a blob for everything that the text names.</summary>
/// <param name="Format">The version of this document's layout.</param>
/// <param name="FileName">For messages only.</param>
public sealed record SceneBundle(
    [property: JsonPropertyName("format")] int Format,
    [property: JsonPropertyName("fileName")] string FileName,
    [property: JsonPropertyName("text")] string Text,
    [property: JsonPropertyName("files")] IReadOnlyList<BundledFile> Files,
    [property: JsonPropertyName("recordings")] IReadOnlyList<BundledRecording> Recordings)
{
    public const int CurrentFormat = 1;

    /// <summary>That of a bundle whose text is a recipe.</summary>
    public const int RecipeFormat = 2;

    /// <summary>A recipe's list of the files that it picks from; null for a scene.</summary>
    [JsonPropertyName("corpus")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public BlobId? Corpus { get; init; }

    /// <summary>By name, why some of a recipe's files could not be read.</summary>
    [JsonPropertyName("unreadable")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Unreadable { get; init; }

    [JsonIgnore]
    public IEnumerable<BlobId> Blobs => Files.Select(file => file.Blob)
        .Concat(Recordings.SelectMany(recording => recording.Chunks))
        .Concat(Corpus is { } corpus ? [corpus] : []);

    /// <exception cref="InputException">The bytes are not a scene bundle that this version can read.</exception>
    public static SceneBundle Parse(byte[] document)
    {
        try
        {
            // The version comes first, since a later layout need not parse as this one.
            int? format = JsonSerializer.Deserialize(document, SceneBundleJson.Default.FormatHeader)?.Format;
            if (format is not (CurrentFormat or RecipeFormat))
            {
                throw new InputException($"The scene bundle has format {format}; this farm reads up to {RecipeFormat}. Upgrade the farm.");
            }

            SceneBundle scene = JsonSerializer.Deserialize(document, SceneBundleJson.Default.SceneBundle)!;
            return scene.Files.All(file => file is not null) && scene.Recordings.All(recording => recording?.IsConsistent() == true)
                && (scene.Corpus is not null) == (format == RecipeFormat)
                ? scene
                : throw new JsonException("A file or the corpus is missing, or a recording's rate, length and chunks do not agree.");
        }
        catch (JsonException error)
        {
            throw new InputException($"This is not a scene bundle: {error.Message} `renderfarm submit` makes one.", error);
        }
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, SceneBundleJson.Default.SceneBundle);
}

public sealed record BundledFile(
    [property: JsonPropertyName("name")] string Name,
    [property: JsonPropertyName("blob")] BlobId Blob);

/// <summary>One channel of an audio file, as little-endian float32 samples cut into blobs.</summary>
/// <param name="Channel">Counted from 1, or null for the mean of all channels.</param>
public sealed record BundledRecording(
    [property: JsonPropertyName("name")] string Name,
    [property: JsonPropertyName("channel")] int? Channel,
    [property: JsonPropertyName("sampleRate")] int SampleRate,
    [property: JsonPropertyName("length")] long Length,
    [property: JsonPropertyName("chunks")] IReadOnlyList<BlobId> Chunks)
{
    /// <summary>The length of every chunk but the last. Part of the format.</summary>
    public const int ChunkSamples = 1 << 18;

    internal static int SamplesIn(int chunk, long length) => (int)Math.Min(ChunkSamples, length - ((long)chunk * ChunkSamples));

    internal static long ChunksFor(long length) => length == 0 ? 0 : ((length - 1) / ChunkSamples) + 1;

    internal bool IsConsistent() => SampleRate > 0 && Length >= 0 && Chunks.Count == ChunksFor(Length);
}

internal sealed record FormatHeader([property: JsonPropertyName("format")] int Format);

[JsonSourceGenerationOptions(RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(FormatHeader))]
[JsonSerializable(typeof(SceneBundle))]
internal sealed partial class SceneBundleJson : JsonSerializerContext;
