using System.IO.Compression;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Formats.Responses;

/// <summary>
/// A set as WAV files named by direction. A folder is read as a ZIP archive of itself, so that a farm can take it as one blob.
/// </summary>
internal static class WavFolder
{
    private const int MaxTaps = 1 << 16;

    /// <summary>The same files give the same bytes, whenever they were saved.</summary>
    public static byte[] Archive(string folder, string name)
    {
        var everywhere = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 3,
            MatchCasing = MatchCasing.CaseInsensitive,
        };
        string[] paths = [.. Directory.EnumerateFiles(folder, "*.wav", everywhere).Order(StringComparer.Ordinal)];
        if (paths is [] || paths.Sum(path => new FileInfo(path).Length) > InputLimits.FileBytes)
        {
            throw new InputException(
                $"{name}: this is a folder, and not one of up to {InputLimits.FileBytes >> 20} MB of WAV files; name a file.");
        }

        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (string path in paths)
            {
                string relative = Path.GetRelativePath(folder, path).Replace('\\', '/');
                ZipArchiveEntry entry = archive.CreateEntry(relative, CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTime(2000, 1, 1);
                using Stream file = InputFile.Open(path, $"{name}/{relative}"), content = entry.Open();
                file.CopyTo(content);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>A set that was measured on one side only, as MIT's compact one was, is mirrored.</summary>
    public static HrirSet Read(byte[] zip, string name)
    {
        var ears = new OrderedDictionary<Vec3, float[]?[]>();
        int? rate = null;
        foreach ((string file, byte[] content) in Entries(zip, name))
        {
            (Vec3 direction, int? ear) = DirectionNames.Parse(file)
                ?? throw new InputException($"{file}: its name gives no direction; name it as {DirectionNames.Examples}.");
            var clip = AudioClip.Read(content, file, MaxTaps);
            ears.TryAdd(direction, new float[]?[2]);
            rate ??= clip.SampleRate;
            string? problem = clip.SampleRate != rate
                ? $"it is at {clip.SampleRate} Hz and those before it at {rate} Hz; use one rate."
                : clip.Channels.Length != (ear is null ? 2 : 1)
                    ? $"it has {clip.Channels.Length} channels; a pair of responses is one stereo file."
                : null;
            if (problem is not null)
            {
                throw new InputException($"{file}: {problem}");
            }

            for (int i = 0; i < clip.Channels.Length; i++)
            {
                ears[direction][ear ?? i] ??= clip.Channels[i];
            }
        }

        if (rate is not >= InputLimits.LowestSampleRate)
        {
            throw new InputException($"{name}: it holds no WAV files at {InputLimits.LowestSampleRate} Hz or over; is it the right one?");
        }

        int taps = ears.Values.Max(pair => pair.Max(ear => ear?.Length ?? 0));
        Hrir Ear(float[]? samples, Vec3 direction) => samples is null
            ? throw new InputException(
                $"{name}: {DirectionNames.Stem(direction)} has a file for one ear only; add the other, or remove it.")
            : new Hrir([.. samples, .. new float[taps - samples.Length]]);
        var set = new HrirSet(
            rate.Value, [.. ears.Select(pair => new HrirPair(pair.Key, Ear(pair.Value[0], pair.Key), Ear(pair.Value[1], pair.Key)))]);
        return set.IsOneSided ? set.Mirrored() : set;
    }

    /// <summary>The folder appears only when it is whole.</summary>
    public static void Write(HrirSet set, string path)
    {
        string folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)), partial = $"{folder}.{Guid.NewGuid():N}.partial";
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new InputException(
                $"{path}: there is something here already, and two sets must not mix; name a new folder, or a .sofa file.");
        }

        Directory.CreateDirectory(partial);
        try
        {
            foreach (HrirPair pair in set.Pairs.DistinctBy(pair => DirectionNames.Stem(pair.Direction)))
            {
                using FileStream file = File.Create(Path.Combine(partial, DirectionNames.Stem(pair.Direction) + ".wav"));
                new AudioClip([pair.Left.Taps, pair.Right.Taps], (int)Math.Round(set.SampleRate)).Write(file);
            }

            if (set.Credits.Count > 0)
            {
                File.WriteAllLines(
                    Path.Combine(partial, "credits.txt"), set.Credits.Select(credit => $"{credit.Key}: {PlainText.Lines(credit.Value)}"));
            }

            if (Directory.Exists(folder))
            {
                Directory.Delete(folder);
            }

            Directory.Move(partial, folder);
        }
        catch
        {
            Directory.Delete(partial, recursive: true);
            throw;
        }
    }

    private static List<(string Name, byte[] Content)> Entries(byte[] zip, string name)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(zip));
            ZipArchiveEntry[] entries = [.. archive.Entries.Where(
                entry => entry.Name.EndsWith(".wav", StringComparison.OrdinalIgnoreCase) && entry.Name[0] != '.')];
            if (entries.Length > 2 * HrirSet.MaxDirections || entries.Sum(entry => (double)entry.Length) > InputLimits.FileBytes)
            {
                throw new InputException(
                    $"{name}: it holds over {InputLimits.FileBytes >> 20} MB or {2 * HrirSet.MaxDirections} files; is it the right one?");
            }

            return [.. entries.Select(entry =>
            {
                var content = new byte[entry.Length];
                using Stream stream = entry.Open();
                stream.ReadExactly(content);
                return ($"{name}/{entry.FullName}", content);
            })];
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or OverflowException)
        {
            throw new InputException($"{name}: the archive is damaged ({error.Message}); download it again.", error);
        }
    }
}
