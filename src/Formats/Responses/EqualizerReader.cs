using System.Text.RegularExpressions;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Responses;

/// <summary>Reads a correction in Equalizer APO's text, as in AutoEq's GraphicEQ and ParametricEQ files and REW's filters.</summary>
internal sealed partial class EqualizerReader(string name)
{
    private const double MaxDecibels = 60;

    /// <summary>The lines that REW puts above its filters.</summary>
    private static readonly string[] Notes = ["dated", "notes", "equaliser", "equalizer", "averages", "device"];

    /// <summary>For each ear, the gain in decibels of every stage at a frequency.</summary>
    private readonly List<Func<double, double>>[] _stages = [[], []];

    private int[] _ears = [0, 1];
    private int _line;

    [GeneratedRegex(@"^\s*(?<command>[A-Za-z]+)\s*\d*\s*:(?<arguments>.*)$")]
    private static partial Regex Command { get; }

    [GeneratedRegex(@"^\s*(GraphicEQ\s*:|Filter\s*\d*\s*:\s*(ON|OFF)\b)", RegexOptions.IgnoreCase)]
    private static partial Regex Stage { get; }

    public static bool Matches(string[] lines) => lines.Any(Stage.IsMatch);

    /// <exception cref="InputException">A line would change the sound in a way that is not known.</exception>
    public static Headphones Read(string[] lines, string name)
    {
        var reader = new EqualizerReader(name);
        Array.ForEach(lines, reader.ReadLine);
        BandCurve Inverse(int ear) => BandCurve.Sample(Headphones.AudibleFrequencies, f => -reader._stages[ear].Sum(stage => stage(f)));
        return new Headphones(Inverse(0), Inverse(1)) { IsCorrection = true };
    }

    private void ReadLine(string text)
    {
        _line++;
        if (Command.Match(text) is not { Success: true } match)
        {
            // To Equalizer APO as well, a line that is no command is a comment.
            return;
        }

        string command = match.Groups["command"].Value;
        string arguments = match.Groups["arguments"].Value.Split('#')[0];
        switch (command.ToLowerInvariant())
        {
            case "graphiceq":
                Add(Graphic(arguments).At);
                break;
            case "filter":
                ReadFilter(Words(arguments));
                break;
            case "preamp":
                double decibels = Number(arguments.Replace("dB", "", StringComparison.OrdinalIgnoreCase).Trim(), MaxDecibels);
                Add(_ => decibels);
                break;
            case "channel":
                _ears = [.. Words(arguments).SelectMany(Ears).Distinct()];
                break;
            case var other when !Notes.Contains(other):
                throw Problem($"`{command}` is not read; keep to GraphicEQ, Filter, Preamp and Channel, or put a # before it.");
        }
    }

    private static string[] Words(string text) => text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private void Add(Func<double, double> stage) => Array.ForEach(_ears, ear => _stages[ear].Add(stage));

    private int[] Ears(string channel) => channel.ToUpperInvariant() switch
    {
        "L" or "1" => [0],
        "R" or "2" => [1],
        "ALL" => [0, 1],
        _ => throw Problem($"headphones have no channel `{channel}`; write L, R or all."),
    };

    private BandCurve Graphic(string arguments)
    {
        (double Hertz, double Decibels) Point(string pair) =>
            Words(pair) is [var hertz, var gain] && Number(hertz, 1e6) is > 0 and var frequency
                ? (frequency, Number(gain, MaxDecibels))
                : throw Problem($"`{pair}` is not a frequency and a gain; write them as `20 -3.5; 21 -3.4`.");

        string[] pairs = arguments.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return new BandCurve(pairs.DefaultIfEmpty("").Select(Point).DistinctBy(point => point.Hertz).OrderBy(point => point.Hertz));
    }

    private void ReadFilter(string[] written)
    {
        string[] words = Array.ConvertAll(written, word => word.ToUpperInvariant());
        if (words is ["OFF", ..] or ["ON", "NONE", ..])
        {
            return;
        }

        double? After(string key, double max) =>
            Array.IndexOf(words, key) is >= 0 and var index ? Number(written.ElementAtOrDefault(index + 1) ?? "", max) : null;

        if (words is not ["ON", var kind, "FC", ..] || !EqualizerFilter.Kinds.Contains(kind))
        {
            string kinds = string.Join(", ", EqualizerFilter.Kinds);
            throw Problem($"this filter is not known; write it as `ON PK Fc 100 Hz Gain 3 dB Q 1`, with one of {kinds}.");
        }

        double hertz = After("FC", 1e6)!.Value * (words.Contains("KHZ") ? 1000 : 1);
        double? quality = After("Q", 1000) ?? (After("OCT", 10) is { } octaves ? EqualizerFilter.QualityOf(octaves) : null);
        var filter = new EqualizerFilter(kind, hertz, After("GAIN", MaxDecibels), quality);
        Add(filter.Defect is { } defect ? throw Problem(defect) : filter.DecibelsAt);
    }

    private double Number(string word, double max) =>
        NumberTable.NumberIn(word) is { } value && Math.Abs(value) <= max
            ? value
            : throw Problem($"`{word}` is not a number within ±{max}; correct it.");

    private InputException Problem(string message) => new(PlainText.Line($"{name}:{_line}: {message}"));
}
