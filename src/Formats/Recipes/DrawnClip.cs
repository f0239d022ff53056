using System.Text.Json.Nodes;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Formats.Recipes;

/// <summary>One clip of a recipe, ready to be rendered.</summary>
/// <param name="Document">Its scene file, which names other files from the recipe's folder.</param>
/// <param name="Rejections">Why each earlier draw of it was thrown away.</param>
/// <param name="Warnings">What the scene's reader found doubtful.</param>
public sealed record DrawnClip(
    int Index, Scene Scene, JsonNode Document, IReadOnlyList<DrawnValue> Values, IReadOnlyList<string> Rejections,
    IReadOnlyList<string> Warnings);

/// <param name="Key">Where the value is in the clip's scene, as in <c>sources[3].start</c>.</param>
/// <param name="RecipeKey">Where the draw is in the recipe, which differs for a source that is repeated.</param>
public sealed record DrawnValue(string Key, string RecipeKey, JsonNode? Value);

/// <summary>One clip cannot be made, through no fault of its recipe. The message is complete as it stands.</summary>
public sealed class ClipException(string message, Exception? cause = null) : Exception(message, cause);
