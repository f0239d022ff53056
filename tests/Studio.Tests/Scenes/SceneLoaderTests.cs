using RenderFarm.Studio.Scenes;

namespace RenderFarm.Studio.Tests.Scenes;

public sealed class SceneLoaderTests : IDisposable
{
    private readonly OpenScene _scene = new();

    [Fact]
    public void Each_mistake_has_its_line()
    {
        LoadResult result = _scene.TryLoad("duration: soon\nsources:\n  - signal: pink\n    position: [1, 2]\n");

        Assert.Null(result.Loaded);
        Assert.Equal(
            [(1, "duration"), (4, "sources[0].position")],
            result.Messages.Select(each => (each.Line!.Value, each.Text.Split(':')[0])));
    }

    [Fact]
    public void A_named_file_is_read_again_when_it_appears_or_changes()
    {
        const string Text = "duration: 1\nsources: [{signal: pink, trajectory: {file: walk.csv}}]";
        double StartX() => _scene.Load(Text).Scene.Sources[0].Placement.Trajectory.At(0).Position.X;

        Assert.Contains("walk.csv: there is no such file", _scene.TryLoad(Text).Messages.Single().Text);
        _scene.Folder.Write("walk.csv", "0,1,0,1\n1,2,0,1\n");
        Assert.Equal(1, StartX());
        _scene.Folder.Write("walk.csv", "0,1.5,0,1\n1,2,0,1\n");
        Assert.Equal(1.5, StartX());
    }

    [Fact]
    public void A_room_is_taken_over_only_while_it_is_stated_alike()
    {
        const string Text = "duration: 1\nroom: {shoebox: [5, 4, 3], materials: 0.3}\nsources: [{signal: pink, position: [1, 1, 1]}]";
        LoadedScene first = _scene.Load(Text);

        Assert.Same(first.Scene.Room, _scene.Load(Text.Replace("[1, 1, 1]", "[2, 1, 1]")).Scene.Room);
        Assert.NotSame(first.Scene.Room, _scene.Load(Text.Replace("0.3", "0.4")).Scene.Room);
        Assert.NotSame(first.Scene.Room, _scene.Load(Text + "\nair: {humidity: 20}").Scene.Room);
    }

    public void Dispose() => _scene.Dispose();
}
