using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Studio.Scenes;

/// <summary>One text that the scene's reader has accepted.</summary>
/// <param name="Id">By which the page asks about it.</param>
/// <param name="Head">The head that the scene's listener states, even if no output has ears. It throws if that cannot be read.</param>
internal sealed record LoadedScene(string Id, string Name, string Text, MapElement Root, Scene Scene, Lazy<Head> Head);

/// <param name="Loaded">Null if there are mistakes.</param>
/// <param name="FilesVersion">Of the named files that it was read with.</param>
internal sealed record LoadResult(LoadedScene? Loaded, IReadOnlyList<SceneMessage> Messages, int FilesVersion);
