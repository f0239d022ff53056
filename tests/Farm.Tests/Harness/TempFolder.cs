namespace RenderFarm.Farm.Tests.Harness;

internal sealed class TempFolder(string? parent = null) : IDisposable
{
    public string Root { get; } =
        Directory.CreateDirectory(Path.Combine(parent ?? Path.GetTempPath(), $"renderfarm-test-{Guid.NewGuid():N}")).FullName;

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>The files below a folder that a server may be changing.</summary>
    public static string[] FilesIn(string folder)
    {
        while (Directory.Exists(folder))
        {
            try
            {
                return Directory.GetFiles(folder, "*", SearchOption.AllDirectories);
            }
            catch (DirectoryNotFoundException)
            {
                // A subfolder went away meanwhile.
            }
        }

        return [];
    }

    public static void FlipABit(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] ^= 0x10;
        File.WriteAllBytes(path, bytes);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
