using Mono.Cecil;

namespace RenderFarm.Architecture.Tests;

public sealed class LayerTests
{
    [Fact]
    public void Each_file_s_namespace_is_its_folder() => Assert.Empty(SourceTree.Files
        .Where(file => file.Namespace is null ? file.Name != "Program" : SourceTree.FolderOf(file.Namespace) != file.Folder)
        .Select(file => $"{file.Folder}/{file.Name}"));

    [Fact]
    public void Every_project_and_folder_has_its_place_in_the_layers()
    {
        IEnumerable<string> listed = Layers.Folders.SelectMany(project => project.Value.Select(folder => PathOf(project.Key, folder)));
        IEnumerable<string> found = SourceTree.Files.Select(file => file.Folder).Distinct();

        Assert.Equal(SourceTree.Projects, Layers.Projects.Keys.Order());
        Assert.Equal(found.Order(), listed.Order());
    }

    [Fact]
    public void A_project_uses_only_those_beneath_it() => AssertNone(Dependency.All
        .Where(use => ProjectOf(use.From) != ProjectOf(use.To) && !Beneath(ProjectOf(use.From)).Contains(ProjectOf(use.To))));

    [Fact]
    public void A_folder_uses_only_those_listed_before_it() => AssertNone(Dependency.All.Where(PointsUp));

    [Theory]
    [InlineData("Acoustics", "Akka Microsoft.AspNetCore Amazon System.Net System.IO.File System.IO.Directory System.Threading.Thread")]
    [InlineData("Formats", "Akka Microsoft.AspNetCore Amazon System.Net")]
    [InlineData("Jobs", "Akka Microsoft.AspNetCore Amazon System.Net")]
    [InlineData("Storage", "Akka Microsoft.AspNetCore")]
    [InlineData("Client", "Akka Microsoft.AspNetCore Amazon")]
    [InlineData("Studio", "Akka Amazon")]
    public void A_project_stays_clear_of_what_is_not_its_business(string project, string barred)
    {
        using ModuleDefinition module = CompiledCode.Open(project);
        string[] prefixes = [.. barred.Split(' ').Select(name => $"{name}.")];

        AssertNone(module.GetTypeReferences()
            .Where(type => prefixes.Any(prefix => $"{type.FullName}.".StartsWith(prefix, StringComparison.Ordinal))));
    }

    [Fact]
    public void A_use_that_is_only_in_an_async_lambda_is_seen() =>
        Assert.Contains(new Dependency("Cli/Commands", "IrCommand", "Cli/Local", "LocalRender"), Dependency.All);

    private static void AssertNone(IEnumerable<object> faults)
    {
        string list = string.Join('\n', faults);
        Assert.True(list is "", list);
    }

    private static string ProjectOf(string folder) => folder.Split('/')[0];

    private static string PathOf(string project, string folder) => folder == Layers.Top ? project : $"{project}/{folder}";

    private static IEnumerable<string> Beneath(string project) => Layers.Projects[project].SelectMany(used => Beneath(used).Append(used));

    private static bool PointsUp(Dependency use) => ProjectOf(use.From) == ProjectOf(use.To) && Level(use.To) > Level(use.From);

    private static int Level(string path) =>
        Array.FindIndex(Layers.Folders[ProjectOf(path)], folder => PathOf(ProjectOf(path), folder) == path);
}
