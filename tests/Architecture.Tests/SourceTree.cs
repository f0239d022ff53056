using System.Text.RegularExpressions;

namespace RenderFarm.Architecture.Tests;

/// <summary>The files under src, in the repository that these tests were built in.</summary>
internal static partial class SourceTree
{
    public static readonly string Repository = FindRepository();

    private static readonly string Root = Path.Combine(Repository, "src");

    public static string[] Projects { get; } =
        [.. Directory.GetDirectories(Root).SelectMany(folder => Directory.GetFiles(folder, "*.csproj")).Select(NameOf).Order()];

    public static SourceFile[] Files { get; } =
    [
        .. Directory.EnumerateFiles(Root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Root, path).Replace('\\', '/'))
            .Where(path => path.Split('/')[1] is not ("bin" or "obj"))
            .Select(Read),
    ];

    /// <summary>The folder of one of our namespaces, such as <c>Acoustics/Dsp</c>; null for anyone else's.</summary>
    public static string? FolderOf(string @namespace) =>
        @namespace.Split('.') is ["RenderFarm", .. var folders] ? string.Join('/', folders) : null;

    private static string NameOf(string path) => Path.GetFileNameWithoutExtension(path);

    private static SourceFile Read(string path)
    {
        string text = File.ReadAllText(Path.Combine(Root, path));
        Match declaration = NamespaceLine().Match(text);
        string[] imports = [.. UsingLine().Matches(text).Select(line => line.Groups[1].Value)];
        string? @namespace = declaration.Success ? declaration.Groups[1].Value : null;
        return new SourceFile(path[..path.LastIndexOf('/')], NameOf(path), @namespace, imports);
    }

    private static string FindRepository()
    {
        DirectoryInfo? folder = new(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "RenderFarm.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new InvalidOperationException("These tests read the source, so they run inside the repository.");
    }

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(@"^using ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex UsingLine();
}

/// <param name="Namespace">Null for a file that declares none.</param>
internal sealed record SourceFile(string Folder, string Name, string? Namespace, string[] Imports);
