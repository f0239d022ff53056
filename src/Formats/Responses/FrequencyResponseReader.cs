using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Sofa;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Responses;

/// <summary>
/// Reads a frequency response: impulse responses as WAV or SOFA, a table of hertz and decibels such as AutoEq and REW write,
/// or the setting of an equaliser that corrects it.
/// </summary>
internal static class FrequencyResponseReader
{
    private const int MaxTaps = 1 << 21;

    /// <summary>A mono response, or a table with one level, stands for both ears.</summary>
    /// <exception cref="InputException">The file is none of them.</exception>
    public static Headphones Read(byte[] content, string name)
    {
        if (AudioFile.IsAudio(content))
        {
            var clip = AudioClip.Read(content, name, MaxTaps);
            return clip.Channels.Length <= 2 && clip.Channels.All(channel => channel.Any(tap => tap != 0))
                ? new Headphones(
                    Headphones.CurveOf(clip.Channels[0], clip.SampleRate), Headphones.CurveOf(clip.Channels[^1], clip.SampleRate))
                : throw new InputException($"{name}: an impulse response has one or two channels, and neither is silent; export it again.");
        }

        if (SofaFile.Matches(content))
        {
            return SofaHeadphones.Read(new MemoryStream(content), name);
        }

        string[] lines = TextFile.Decode(content, name).Split('\n');
        if (EqualizerReader.Matches(lines))
        {
            return EqualizerReader.Read(lines, name);
        }

        var table = new NumberTable(WithoutFooter(lines), name);
        int frequency = FrequencyColumn(table), level = ColumnOf(table, "raw") ?? (frequency == 0 ? 1 : 0);
        (int left, int right) = (ColumnOf(table, "left", "l"), ColumnOf(table, "right", "r")) is ({ } l, { } r) ? (l, r) : (level, level);
        return new Headphones(new BandCurve(Points(table, frequency, left)), new BandCurve(Points(table, frequency, right)));
    }

    public static int FrequencyColumn(NumberTable table) => ColumnOf(table, "frequency", "freq", "f", "hz") ?? 0;

    /// <summary>The first column whose heading starts with one of some words.</summary>
    public static int? ColumnOf(NumberTable table, params string[] words) => table.Header.Index()
        .Where(cell => words.Contains(string.Concat(cell.Item.TakeWhile(char.IsLetter)), StringComparer.OrdinalIgnoreCase))
        .Select(cell => (int?)cell.Index).FirstOrDefault();

    /// <summary>A column against frequency, rising. A row at 0 Hz has no place on a logarithmic axis, and is passed over.</summary>
    public static List<(double Frequency, double Value)> Points(
        NumberTable table, int frequencyColumn, int column, string what = "the level", double max = 300)
    {
        double scale = table.Header.ElementAtOrDefault(frequencyColumn)?.Contains("khz", StringComparison.OrdinalIgnoreCase) == true
            ? 1000
            : 1;
        var points = new List<(double Frequency, double Value)>();
        for (int row = 0; row < table.Rows.Count; row++)
        {
            (double frequency, double value) =
                (scale * table.Number(row, frequencyColumn, "the frequency"), table.Number(row, column, what));
            points.Add(frequency is >= 0 and <= 1e6 && Math.Abs(value) <= max
                ? (frequency, value)
                : throw table.Problem(
                    table.Rows[row].Line, $"{value} at {frequency} Hz cannot be right; the columns are hertz, then decibels."));
        }

        points = [.. points.Where(point => point.Frequency > 0)
            .DistinctBy(point => Math.Log2(point.Frequency)).OrderBy(point => point.Frequency)];
        return points is [{ Frequency: <= 1000 }, .., { Frequency: >= 2000 }]
            ? points
            : throw table.Problem(
                table.Rows[0].Line, "the frequencies do not reach from 1,000 to 2,000; give them in hertz, in the first column.");
    }

    /// <summary>Analysers list their settings under the curve. Text between rows is no footer, and stays a mistake.</summary>
    private static string[] WithoutFooter(string[] lines)
    {
        static bool StartsWithNumber(string line) =>
            NumberTable.IsNumber(line.Split([',', ';', '\t', ' ', '"'], StringSplitOptions.RemoveEmptyEntries).FirstOrDefault(""));

        return Array.FindLastIndex(lines, StartsWithNumber) is >= 0 and var last ? lines[..(last + 1)] : lines;
    }
}
