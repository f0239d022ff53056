using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Benchmarks;

/// <summary>Writes the scenes that are measured. Every source plays a recording, with band walls, air and the tail all on.</summary>
internal sealed class Scenes
{
    /// <summary>Of each source in <see cref="Hall"/>.</summary>
    public const int Paths = 129;

    private const int Recordings = 8;

    private readonly string _folder;
    private int _written;

    public Scenes(string folder)
    {
        _folder = folder;
        for (int i = 0; i < Recordings; i++)
        {
            new AudioClip([Noise(10, i)], 48000).Write(Path.Combine(folder, $"noise{i}.wav"));
        }
    }

    public static float[] Noise(double seconds, int seed)
    {
        var samples = new float[(int)(48000 * seconds)];
        TestSignals.Noise(48000, samples.Length, seed).Read(0, samples);
        return samples;
    }

    /// <summary>A room of 10 x 8 x 4 m at order 4, whose sources walk round the listener or stand round it.</summary>
    public string Hall(double seconds, int sources = 8, bool moving = true) => Write(
        seconds,
        "shoebox: [10, 8, 4], reflectionOrder: 4",
        "[4.6, 3.7, 1.6]",
        Enumerable.Range(0, sources).Select(i => (Radius: 1.6 + (1.4 * i / sources), Azimuth: 137.5 * i)).Select(at => moving
            ? $"trajectory: {{circle: {{center: [4.6, 3.7, 1.7], radius: {at.Radius}, speed: 1.5, startAzimuth: {at.Azimuth}}}}}"
            : $"position: [{4.6 + (at.Radius * double.CosPi(at.Azimuth / 180))}, "
                + $"{3.7 + (at.Radius * double.SinPi(at.Azimuth / 180))}, 1.7]"));

    public string Write(double seconds, string room, string listener, IEnumerable<string> places, string subfolder = "")
    {
        IEnumerable<string> sources = places.Select((place, i) =>
            $"  - {{audio: {Path.Combine(_folder, $"noise{i % Recordings}.wav")}, loop: true, gain: -20, {place}}}\n");
        string path = Path.Combine(Directory.CreateDirectory(Path.Combine(_folder, subfolder)).FullName, $"scene{_written++}.yaml");
        File.WriteAllText(path, $$"""
            duration: {{seconds}}
            room: { {{room}}, materials: {default: wood-panel, floor: wool-carpet} }
            listener: {position: {{listener}}}
            sources:
            {{string.Concat(sources)}}
            """);
        return path;
    }
}
