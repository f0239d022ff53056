using System.Globalization;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Formats.Sofa;

/// <summary>Writes a set, whose delays are in its taps, as SimpleFreeFieldHRIR.</summary>
internal static class SofaWriter
{
    /// <summary>Stated where a set's own radius is not known: the start of the far field.</summary>
    private const double AssumedRadius = 1.5;

    public static void Write(HrirSet set, string path)
    {
        // The library writes only to a path of its own; the copy gives the file its name once it is whole.
        using var output = new PendingFile(path);
        using FileStream written = ScratchFile.Create(scratch =>
        {
            using var file = new NetCdfFile(scratch);
            Describe(file, set);
            Fill(file, set);
        });
        written.CopyTo(output.Stream);
        output.Commit();
    }

    private static void Describe(NetCdfFile file, HrirSet set)
    {
        string now = DateTime.UtcNow.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
        (string, string)[] attributes =
        [
            ("Conventions", "SOFA"), ("Version", "1.0"), ("SOFAConventions", "SimpleFreeFieldHRIR"), ("SOFAConventionsVersion", "1.0"),
            ("APIName", "RenderFarm"), ("APIVersion", typeof(SofaWriter).Assembly.GetName().Version!.ToString(3)),
            ("DataType", "FIR"), ("RoomType", "free field"), ("DateCreated", now), ("DateModified", now),
            .. SofaReader.CreditAttributes.Select(key => (key, set.Credits.GetValueOrDefault(key, "not stated"))),
        ];
        foreach ((string name, string text) in attributes)
        {
            file.AddAttribute(NetCdfFile.Global, name, text);
        }
    }

    private static void Fill(NetCdfFile file, HrirSet set)
    {
        foreach ((char name, int length) in new[] { ('I', 1), ('C', 3), ('R', 2), ('E', 1), ('N', set.Taps), ('M', set.Pairs.Count) })
        {
            file.AddDimension(name, length);
        }

        void AddPosition(string name, string dimensions, double[] values, string type = "cartesian", string units = "metre")
        {
            int variable = file.AddVariable(name, dimensions, values);
            file.AddAttribute(variable, "Type", type);
            file.AddAttribute(variable, "Units", units);
        }

        AddPosition("ListenerPosition", "IC", [0, 0, 0]);
        AddPosition("ListenerView", "IC", [1, 0, 0]);
        file.AddVariable("ListenerUp", "IC", [0, 0, 1]);
        AddPosition("ReceiverPosition", "RCI", [0, Head.UsualRadius, 0, 0, -Head.UsualRadius, 0]);
        AddPosition("EmitterPosition", "ECI", [0, 0, 0]);
        double[] sources = [.. set.Pairs.Select(pair => pair.Direction).SelectMany(toward =>
            new[] { (Math.Round(toward.Azimuth, 6) + 360) % 360, Math.Round(toward.Elevation, 6), set.Radius ?? AssumedRadius })];
        AddPosition("SourcePosition", "MC", sources, "spherical", "degree, degree, metre");
        file.AddVariable(
            "Data.IR", "MRN", [.. set.Pairs.SelectMany(pair => pair.Left.Taps.Concat(pair.Right.Taps)).Select(tap => (double)tap)]);
        file.AddAttribute(file.AddVariable("Data.SamplingRate", "I", [set.SampleRate]), "Units", "hertz");
        file.AddVariable("Data.Delay", "IR", [0, 0]);
    }
}
