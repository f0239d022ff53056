using System.Text.Json.Serialization;

namespace RenderFarm.Cli.Pipe;

/// <summary>One line of JSON on standard input. The float32 samples of its arrays follow it.</summary>
/// <param name="Op">`render`, `ir`, `open` or `clip`.</param>
/// <param name="Text">The scene or the recipe; null to read it from the file that <paramref name="Name"/> names.</param>
/// <param name="Folder">What relative names start from.</param>
/// <param name="Recipe">The caller's name for a recipe that it opens, and then takes clips of.</param>
/// <param name="Corpus">An earlier answer's list of that recipe's files; null to list them.</param>
internal sealed record PipeRequest(
    [property: JsonPropertyName("op")] string Op,
    [property: JsonPropertyName("name")] string Name = "scene",
    [property: JsonPropertyName("text")] string? Text = null,
    [property: JsonPropertyName("folder")] string Folder = ".",
    [property: JsonPropertyName("arrays")] IReadOnlyList<PipeArray>? Arrays = null,
    [property: JsonPropertyName("source")] string? Source = null,
    [property: JsonPropertyName("output")] string? Output = null,
    [property: JsonPropertyName("time")] double? Time = null,
    [property: JsonPropertyName("recipe")] string Recipe = "",
    [property: JsonPropertyName("corpus")] string? Corpus = null,
    [property: JsonPropertyName("index")] int Index = 0);

/// <param name="Name">What a source's `audio` calls it.</param>
internal sealed record PipeArray(
    [property: JsonPropertyName("name")] string Name,
    [property: JsonPropertyName("frames")] int Frames,
    [property: JsonPropertyName("sampleRate")] int SampleRate);

/// <summary>One line of JSON on standard output. The interleaved float32 samples of its files follow it.</summary>
internal sealed record PipeAnswer
{
    [JsonPropertyName("error")]
    public string? Error { get; init; }

    [JsonPropertyName("warnings")]
    public IReadOnlyList<string> Warnings { get; init; } = [];

    [JsonPropertyName("files")]
    public IReadOnlyList<PipeFile> Files { get; init; } = [];

    /// <summary>Of a recipe: `text`, `count` and `corpus`. Of a clip: `name`, `scene`, `labels` and `facts`.</summary>
    [JsonPropertyName("values")]
    public Dictionary<string, string?> Values { get; init; } = [];
}

/// <param name="Name">Empty for a scene's single output.</param>
internal sealed record PipeFile(
    [property: JsonPropertyName("name")] string Name,
    [property: JsonPropertyName("channels")] int Channels,
    [property: JsonPropertyName("frames")] long Frames,
    [property: JsonIgnore] ReadOnlyMemory<byte> Samples);

[JsonSourceGenerationOptions(RespectNullableAnnotations = true)]
[JsonSerializable(typeof(PipeRequest))]
[JsonSerializable(typeof(PipeAnswer))]
internal sealed partial class PipeJson : JsonSerializerContext;
