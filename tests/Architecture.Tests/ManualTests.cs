using System.Text.RegularExpressions;

namespace RenderFarm.Architecture.Tests;

public class ManualTests
{
    private static readonly string[] Pages =
        [.. new[] { ".", "docs", "examples" }.SelectMany(folder => Directory.GetFiles(PathOf(folder), "*.md"))];

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist() => Assert.All(Pages, page => Assert.All(LinksIn(page), link =>
    {
        Assert.True(Path.Exists(link.File), link.File);
        if (link.Heading != "")
        {
            Assert.Contains(link.Heading, Regex.Matches(File.ReadAllText(link.File), "^#+ (.*)", RegexOptions.Multiline)
                .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')));
        }
    }));

    [Theory]
    [InlineData("README.md", "docs", "*.md")]
    [InlineData("examples/README.md", "examples", "*.yaml")]
    [InlineData("examples/README.md", "examples/recipes", "*.yaml")]
    public void An_index_leaves_nothing_out(string index, string folder, string pattern) =>
        Assert.Empty(Directory.GetFiles(PathOf(folder), pattern).Except(LinksIn(PathOf(index)).Select(link => link.File)));

    private static string PathOf(string name) => Path.GetFullPath(name, SourceTree.Repository);

    private static IEnumerable<(string File, string Heading)> LinksIn(string page) =>
        from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)#?([^)]*)\)")
        let target = link.Groups[1].Value
        select (target == "" ? page : Path.GetFullPath(target, Path.GetDirectoryName(page)!), link.Groups[2].Value);
}
