using System.Security.Cryptography;

namespace RenderFarm.Tests.Support;

internal static class FolderBits
{
    /// <summary>The hash of each file in a data set's folder, by its path there. The folder's bookkeeping is left out.</summary>
    public static SortedDictionary<string, string> Of(string folder) => new(
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))
            .Where(name => !name.StartsWith('.'))
            .ToDictionary(name => name, name => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(Path.Combine(folder, name))))),
        StringComparer.Ordinal);
}
