using System.Text.Json.Serialization;

namespace RenderFarm.Client.Contracts;

/// <summary>The clips from one index up to, but not including, another.</summary>
/// <param name="Releases">The client will release each range that it has fetched, and the farm is not to run far ahead of it.</param>
public sealed record ClipRequest(
    [property: JsonPropertyName("first")] int First,
    [property: JsonPropertyName("end")] int End,
    [property: JsonPropertyName("releases")] bool Releases = false);

/// <param name="PerSecond">Over the last half minute.</param>
public sealed record ClipProgress(
    [property: JsonPropertyName("done")] int Done,
    [property: JsonPropertyName("total")] int Total,
    [property: JsonPropertyName("perSecond")] double PerSecond = 0);

[JsonConverter(typeof(EnumWordConverter<RangeState>))]
public enum RangeState
{
    /// <summary>Not rendered yet.</summary>
    [JsonStringEnumMemberName("waiting")]
    Waiting,

    [JsonStringEnumMemberName("ready")]
    Ready,

    /// <summary>A client has said that it needs the range no more.</summary>
    [JsonStringEnumMemberName("released")]
    Released,
}

public enum RangeAction
{
    /// <summary>Removes the range from the store, or spares rendering it.</summary>
    [JsonStringEnumMemberName("Release")]
    Release,

    /// <summary>Renders a range that was released or lost again.</summary>
    [JsonStringEnumMemberName("Redo")]
    Redo,
}

/// <summary>The clips of one task of a recipe's job.</summary>
/// <param name="Blob">The key of its archive, while it is ready.</param>
public sealed record RangeStatus(
    [property: JsonPropertyName("index")] int Index,
    [property: JsonPropertyName("firstClip")] int FirstClip,
    [property: JsonPropertyName("endClip")] int EndClip,
    [property: JsonPropertyName("state")] RangeState State,
    [property: JsonPropertyName("blob")] string? Blob);

/// <param name="Ranges">In order. There are none after the last, or while the job is failed or cancelled.</param>
public sealed record RangePage(
    [property: JsonPropertyName("job")] JobStatus Job,
    [property: JsonPropertyName("ranges")] IReadOnlyList<RangeStatus> Ranges);
