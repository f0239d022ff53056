using System.Text;
using RenderFarm.Formats;
using RenderFarm.Studio.Scenes;

namespace RenderFarm.Studio.Tests.Scenes;

public sealed class SceneOnDiskTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Path => _folder["scene.yaml"];

    [Theory]
    [InlineData("utf-8", "a: 1\nb: é\nc: 3\n")]
    [InlineData("utf-8", "\uFEFFa: 1\r\nb: é\r\nc: 3")]
    [InlineData("utf-8", "a: 1\r\nb: é\nc: 3\r\n\n\r\n")]
    [InlineData("utf-16", "\uFEFFa: 1\r\nb: é\r\n")]
    [InlineData("utf-16BE", "a: 1\rb: é\r")]
    public void Saving_keeps_the_encoding_the_mark_and_the_line_ends(string encodingName, string content)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        File.WriteAllBytes(Path, encoding.GetBytes(content));
        var file = new SceneOnDisk(Path);
        FileState read = file.Read();

        string? version = file.Save(read.Text!.Replace("a: 1", "a: 22"), read.Version);

        Assert.StartsWith("a: 1\nb: é\n", read.Text);
        Assert.Equal(encoding.GetBytes(content.Replace("a: 1", "a: 22")), File.ReadAllBytes(Path));
        Assert.Equal(file.Read().Version, version);
    }

    [Fact]
    public void A_change_made_elsewhere_is_not_saved_over_even_if_size_and_time_hide_it()
    {
        var longAgo = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        File.SetLastWriteTimeUtc(_folder.Write("scene.yaml", "a: 1\n"), longAgo);
        var file = new SceneOnDisk(Path);
        string version = file.Read().Version;
        File.SetLastWriteTimeUtc(_folder.Write("scene.yaml", "a: 2\n"), longAgo);

        Assert.Null(file.Save("a: 3\n", version));
        Assert.Equal("a: 2\n", file.Read().Text);
    }

    [Fact]
    public void A_file_that_has_gone_is_written_again_only_by_who_knows_that()
    {
        var file = new SceneOnDisk(_folder.Write("scene.yaml", "a: 1\n"));
        string version = file.Read().Version;
        File.Delete(Path);
        FileState gone = file.Read();

        Assert.Equal("scene.yaml is no longer there; Save writes it again.", gone.Problem);
        Assert.Null(file.Save("a: 2\n", version));
        Assert.NotNull(file.Save("a: 3\n", gone.Version));
        Assert.Null(file.Save("a: 4\n", gone.Version));
        Assert.Equal("a: 3\n", File.ReadAllText(Path));
    }

    [Fact]
    public void Saving_goes_through_a_link_and_leaves_no_other_file()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs symbolic links, for which Windows asks a privilege.");
        File.CreateSymbolicLink(Path, _folder.Write("real.yaml", "a: 1 # a long comment\n"));
        var file = new SceneOnDisk(Path);

        file.Save("a: 2\n", file.Read().Version);

        Assert.Equal("a: 2\n", File.ReadAllText(_folder["real.yaml"]));
        Assert.Equal(["real.yaml", "scene.yaml"], _folder.Names);
    }

    [Fact]
    public void Text_that_could_not_be_read_back_is_not_saved()
    {
        var file = new SceneOnDisk(_folder.Write("scene.yaml", "a: 1\n"));

        Assert.StartsWith("scene.yaml:2: ", Assert.Throws<InputException>(() => file.Save("a: 1\n\0", file.Read().Version)).Message);
        Assert.Equal("a: 1\n", File.ReadAllText(Path));
    }

    public void Dispose() => _folder.Dispose();
}
