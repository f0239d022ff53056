using System.Text.Json.Serialization;

namespace RenderFarm.Studio.Listening;

/// <summary>All that the page is told of a run. It lacks the listener's name, which may be that of a file named after a set.</summary>
/// <param name="Trial">The one to answer now, counted from 1 with practice; null once all are answered.</param>
internal sealed record PageState(
    [property: JsonPropertyName("test")] string Test,
    [property: JsonPropertyName("run")] string Run,
    [property: JsonPropertyName("trial")] int? Trial,
    [property: JsonPropertyName("trials")] int Trials,
    [property: JsonPropertyName("practiceTrials")] int PracticeTrials,
    [property: JsonPropertyName("answered")] int Answered);

/// <summary>An answer to either test.</summary>
/// <param name="Plays">How often any sound of the trial was started.</param>
/// <param name="ResponseMilliseconds">From when the trial's sounds were ready.</param>
internal sealed record GivenAnswer(
    [property: JsonPropertyName("plays")] int Plays,
    [property: JsonPropertyName("responseMs")] long ResponseMilliseconds,
    [property: JsonPropertyName("insideHead")] bool InsideHead = false,
    [property: JsonPropertyName("azimuth")] double? AzimuthDegrees = null,
    [property: JsonPropertyName("elevation")] string? Elevation = null,
    [property: JsonPropertyName("choice")] string? Choice = null);

/// <summary>The right answer to a practice trial.</summary>
internal sealed record Feedback(
    [property: JsonPropertyName("azimuth")] double? AzimuthDegrees,
    [property: JsonPropertyName("elevation")] string? Elevation,
    [property: JsonPropertyName("x")] string? X);

/// <param name="Feedback">Null for a trial that is scored.</param>
internal sealed record AnswerReceipt(
    [property: JsonPropertyName("state")] PageState State,
    [property: JsonPropertyName("feedback")] Feedback? Feedback);
