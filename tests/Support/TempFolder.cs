namespace RenderFarm.Tests.Support;

internal sealed class TempFolder(string? parent = null) : IDisposable
{
    public string Root { get; } =
        Directory.CreateDirectory(Path.Combine(parent ?? Path.GetTempPath(), $"renderfarm-test-{Guid.NewGuid():N}")).FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string[] Names => [.. Directory.EnumerateFileSystemEntries(Root).Select(path => Path.GetFileName(path)).Order()];

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
