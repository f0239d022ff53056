using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Formats.Sofa;

public static class BuiltInHrtfs
{
    private static readonly Lazy<HrirSet> KemarSet = new(() =>
    {
        using Stream file = typeof(BuiltInHrtfs).Assembly.GetManifestResourceStream("kemar.sofa")!;
        return SofaReader.Read(file, "kemar");
    });

    /// <summary>
    /// The KEMAR dummy head with its normal pinna, measured by Bill Gardner and Keith Martin. Copyright 1994 MIT Media
    /// Laboratory; free to use, provided that they are cited.
    /// </summary>
    public static HrirSet Kemar => KemarSet.Value;
}
