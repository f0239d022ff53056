using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Measuring;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Responses;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Heads;

/// <param name="Excitation">The file that was played; null if the folder holds analyser tables.</param>
/// <param name="Loudspeaker">A recording of the excitation with no head, or a table of the loudspeaker's response; null to
/// leave it in.</param>
/// <param name="TableRate">The sample rate of a set made from tables. Recordings keep their own.</param>
public sealed record MeasurementSetup(string? Excitation, string? Loudspeaker, double WindowSeconds, int TableRate, bool Mirror);

/// <summary>Makes a set from a folder of measurements, one file for each direction.</summary>
public static class MeasurementFolder
{
    private const int MaxFrames = 1 << 23;

    /// <exception cref="InputException">A file is missing or wrong.</exception>
    public static HrirSet Read(string folder, MeasurementSetup setup, CancellationToken cancellation)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException($"{folder}: there is no such folder; check the name.");
        }

        string[] extensions = setup.Excitation is null ? [".csv", ".txt", ".tsv"] : [".wav"];
        string[] others = [.. new[] { setup.Excitation, setup.Loudspeaker }.OfType<string>().Select(Path.GetFullPath)];
        (string Path, Vec3 Direction)[] takes =
        [
            .. from path in Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Order(StringComparer.Ordinal)
               where extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
                   && !others.Contains(Path.GetFullPath(path))
               select (path, DirectionNames.Parse(path)?.Direction
                   ?? throw new InputException($"{path}: its name gives no direction; move it, or name it as {DirectionNames.Examples}.")),
        ];
        if (takes is [])
        {
            throw new InputException(setup.Excitation is null
                ? $"{folder}: it holds no analyser tables (.csv, .txt); for recordings, name the file that was played with --excitation."
                : $"{folder}: it holds no WAV recordings; for analyser tables, leave --excitation out.");
        }

        IEnumerable<(string, Vec3)> untilStopped =
            takes.Select(take => cancellation.IsCancellationRequested ? throw new OperationCanceledException() : take);
        HrirSet set = setup.Excitation is null ? FromTables(untilStopped, setup) : FromRecordings(untilStopped, setup.Excitation, setup);
        return HrirSetLoader.RequireUsable(setup.Mirror ? set.Mirrored() : set, folder);
    }

    private static byte[] Bytes(string path) => InputFile.ReadAllBytes(path, path, InputLimits.FileBytes);

    private static HrirSet FromRecordings(IEnumerable<(string Path, Vec3 Direction)> takes, string excitationPath, MeasurementSetup setup)
    {
        var played = AudioClip.Read(Bytes(excitationPath), excitationPath, MaxFrames);
        Excitation excitation = played.Channels[0].Any(sample => sample != 0) && played.SampleRate >= InputLimits.LowestSampleRate
            ? new Excitation(played.Channels[0], played.SampleRate)
            : throw new InputException($"{excitationPath}: it is silent, or at too low a rate; give the file that was played.");

        float[][] Responses(byte[] content, string path, int? channels)
        {
            var clip = AudioClip.Read(content, path, MaxFrames);
            string? problem = clip.SampleRate != played.SampleRate
                ? $"it is at {clip.SampleRate} Hz and the excitation at {played.SampleRate} Hz; use one rate."
                : clip.Channels.Length != (channels ?? clip.Channels.Length)
                    ? $"it has {clip.Channels.Length} channels; record the two ears as stereo."
                : clip.Channels[0].Length < excitation.ShortestRecording ? "it ends before the excitation does; record it again."
                : null;
            float[][] responses = problem is null
                ? Array.ConvertAll(clip.Channels, excitation.Response)
                : throw new InputException($"{path}: {problem}");

            // A response is a spike in quiet. Noise alone peaks at about 25 times its mean power.
            return responses.Take(channels ?? 1)
                .All(response => Math.Pow(response[Samples.PeakIndex(response)], 2) > 50 * Samples.Energy(response) / response.Length)
                ? responses
                : throw new InputException(
                    $"{path}: the excitation is not found in it; check both microphones, and start playing within a second of recording.");
        }

        BandCurve? loudspeaker = setup.Loudspeaker is not { } reference ? null
            : Bytes(reference) is var content && AudioFile.IsAudio(content)
                ? HrirMeasurement.LoudspeakerCurve(Responses(content, reference, null)[0], played.SampleRate, setup.WindowSeconds)
            : ResponseReader.Read(content, reference).Left;
        HrirPair Pair((string Path, Vec3 Direction) take)
        {
            float[][] ears = Responses(Bytes(take.Path), take.Path, 2);
            return new HrirPair(take.Direction, new Hrir(ears[0]), new Hrir(ears[1]));
        }

        return HrirMeasurement.FromResponses(takes.Select(Pair), played.SampleRate, setup.WindowSeconds, loudspeaker);
    }

    private static HrirSet FromTables(IEnumerable<(string Path, Vec3 Direction)> takes, MeasurementSetup setup)
    {
        static AnalyserTable Table((string Path, Vec3 Direction) take)
        {
            var table = new NumberTable(Bytes(take.Path), take.Path);
            int frequency = FrequencyResponseReader.FrequencyColumn(table);
            int left = FrequencyResponseReader.ColumnOf(table, "left", "l") ?? 1;
            int right = FrequencyResponseReader.ColumnOf(table, "right", "r") ?? 2;
            int phase = FrequencyResponseReader.ColumnOf(table, "phase") ?? 3;
            return new AnalyserTable(
                take.Direction,
                new BandCurve(FrequencyResponseReader.Points(table, frequency, left, "the left level")),
                new BandCurve(FrequencyResponseReader.Points(table, frequency, right, "the right level")),
                FrequencyResponseReader.Points(table, frequency, phase, "the phase difference", max: 1e6));
        }

        BandCurve? loudspeaker = setup.Loudspeaker is { } reference ? ResponseReader.Read(Bytes(reference), reference).Left : null;
        return HrirMeasurement.FromTables(takes.Select(Table), setup.TableRate, loudspeaker);
    }
}
