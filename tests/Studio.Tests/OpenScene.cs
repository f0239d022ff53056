using RenderFarm.Studio.Editing;
using RenderFarm.Studio.Scenes;

namespace RenderFarm.Studio.Tests;

/// <summary>A scene in a folder of its own, read as the studio reads it.</summary>
internal sealed class OpenScene : IDisposable
{
    private readonly SceneLoader _loader;

    public OpenScene() => _loader = new SceneLoader("scene.yaml", Folder.Root);

    public TempFolder Folder { get; } = new();

    public LoadResult TryLoad(string text) => _loader.Load(text);

    public LoadedScene Load(string text)
    {
        LoadResult result = TryLoad(text);
        Assert.True(result.Loaded is not null, $"{string.Join('\n', result.Messages)}\n{text}");
        return result.Loaded;
    }

    /// <summary>The text after an edit, which must still be a scene.</summary>
    public EditedText Edit(string text, Func<LoadedScene, Edit> edit)
    {
        LoadedScene loaded = Load(text);
        EditedText edited = edit(loaded).ApplyTo(loaded);
        Load(edited.Text);
        return edited;
    }

    public void Dispose()
    {
        _loader.Dispose();
        Folder.Dispose();
    }
}
