namespace RenderFarm.Formats.Meshes;

/// <summary>Gives faces with the same names the same <see cref="FaceNames"/>.</summary>
internal sealed class FaceNameTable
{
    private readonly Dictionary<FaceNames, FaceNames> _known = new(EqualityComparer<FaceNames>.Create(
        (a, b) => a!.Material == b!.Material && a.Groups.SequenceEqual(b.Groups),
        names => names.Groups.Aggregate(names.Material?.GetHashCode() ?? 0, HashCode.Combine)));

    /// <summary>A name without the space around it, or null if that leaves nothing.</summary>
    public static string? Name(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        return text.IsEmpty ? null : text[..Math.Min(text.Length, MeshLimits.MaxNameLength)].ToString();
    }

    /// <param name="groups">The innermost first. Nulls and repeats are left out.</param>
    public FaceNames Get(string? material, params IEnumerable<string?> groups)
    {
        var names = new FaceNames(material, [.. groups.OfType<string>().Distinct().Take(MeshLimits.MaxGroups)]);
        return _known.TryAdd(names, names) ? names : _known[names];
    }
}
