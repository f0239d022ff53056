using static RenderFarm.Formats.Meshes.MeshProblems;

namespace RenderFarm.Formats.Meshes;

/// <summary>Judges the extensions that a glTF file says it cannot do without.</summary>
internal static class GltfExtensions
{
    public const string Instancing = "EXT_mesh_gpu_instancing";
    public const string Quantization = "KHR_mesh_quantization";

    private const string Place = "extensionsRequired";

    private static readonly string[] AboutLooks = ["material", "texture", "light", "technique", "image", "animation", "xmp", "visibility"];

    /// <returns>A warning if an unknown extension could bear on the shape, or else null.</returns>
    /// <exception cref="InputException">The geometry is compressed.</exception>
    public static string? Check(GltfDocument document)
    {
        string[] required = document.Checked(Place, () => Array.ConvertAll(document.Root.Items(Place), item => item.ToString()));
        foreach (string method in (string[])["Draco", "meshopt"])
        {
            if (required.Any(extension => extension.Contains(method, StringComparison.OrdinalIgnoreCase)))
            {
                throw document.Problem(Place, $"the geometry is compressed with {method}; export the glTF file without compression.");
            }
        }

        return required.FirstOrDefault(extension => !IsUnderstood(extension)) is { } unknown
            ? $"{document.Name}: the extension {Quote(unknown)} is not read; if the room's shape is wrong, export it without."
            : null;
    }

    private static bool IsUnderstood(string extension) =>
        extension is Instancing or Quantization || AboutLooks.Any(word => extension.Contains(word, StringComparison.Ordinal));
}
