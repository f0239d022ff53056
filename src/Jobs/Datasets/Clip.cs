namespace RenderFarm.Jobs.Datasets;

/// <summary>What became of one of a recipe's clips.</summary>
internal abstract record Clip(int Index);

/// <param name="Scene">JSON, which names its files from the recipe's folder.</param>
/// <param name="Labels">The text of its CSV file, if the recipe has labels.</param>
/// <param name="Facts">A JSON object of what was drawn and measured, for the manifest.</param>
/// <param name="Warnings">What is doubtful about it, in words that are the same for all clips with that fault.</param>
internal sealed record RenderedClip(
    int Index, IReadOnlyList<ClipAudio> Audio, string Scene, string? Labels, string Facts, IReadOnlyList<string> Warnings) : Clip(Index);

/// <param name="IsRecipeWrong">If not, the other clips can be made.</param>
internal sealed record FailedClip(int Index, string Message, bool IsRecipeWrong) : Clip(Index);

/// <param name="Stem">The output's name, and for one of its sources a slash and that source's.</param>
/// <param name="Extension">With its dot.</param>
internal sealed record ClipAudio(string Stem, string Extension, ReadOnlyMemory<byte> Content);
