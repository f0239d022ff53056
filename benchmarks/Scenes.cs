using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Benchmarks;

/// <summary>Writes the scenes that are measured. Every source plays a recording, with band walls, air and the tail all on.</summary>
internal sealed class Scenes
{
    /// <summary>Of each source in <see cref="Hall"/> at order 4.</summary>
    public const int Paths = 129;

    public const string HallShape = "shoebox: [10, 8, 4]";
    public const string HallSeat = "[4.6, 3.7, 1.6]";
    public const double WalkingSpeed = 1.5;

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

    /// <summary>Sources that circle the hall's listener, or that stand round it if they have no speed.</summary>
    /// <param name="speed">Metres a second.</param>
    public static IEnumerable<string> Round(int sources, double speed = WalkingSpeed) =>
        Enumerable.Range(0, sources).Select(i => (Radius: 1.6 + (1.4 * i / sources), Azimuth: 137.5 * i)).Select(at => speed > 0
            ? $"trajectory: {{circle: {{center: [4.6, 3.7, 1.7], radius: {at.Radius}, speed: {speed}, startAzimuth: {at.Azimuth}}}}}"
            : $"position: [{4.6 + (at.Radius * double.CosPi(at.Azimuth / 180))}, "
                + $"{3.7 + (at.Radius * double.SinPi(at.Azimuth / 180))}, 1.7]");

    /// <summary>A room of 10 x 8 x 4 m, whose sources walk round the listener or stand round it.</summary>
    /// <param name="keys">Further lines of the scene.</param>
    public string Hall(double seconds, int sources = 8, bool moving = true, int order = 4, string keys = "") =>
        Write(seconds, $"{HallShape}, reflectionOrder: {order}", HallSeat, Round(sources, moving ? WalkingSpeed : 0), keys: keys);

    /// <summary>The hall, with a listener who strolls round a small circle and looks from side to side at 80° a second.</summary>
    public string HallWithTurningListener(int seconds)
    {
        static string Keyframe(int time) =>
            $"{{time: {time}, position: [{4.6 + (0.5 * double.CosPi(time / 9.0))}, {3.7 + (0.5 * double.SinPi(time / 9.0))}, 1.6], "
            + $"orientation: {{yaw: {(time % 2 == 0 ? 40 : -40)}}}}}";
        string keyframes = string.Join(", ", Enumerable.Range(0, seconds + 1).Select(Keyframe));
        string keys = $"{Room($"{HallShape}, reflectionOrder: 4")}\nlistener: {{trajectory: {{keyframes: [{keyframes}]}}}}";
        return WriteKeys(seconds, keys, Round(8));
    }

    public string Write(
        double seconds, string room, string listener, IEnumerable<string> places, string subfolder = "", string keys = "") =>
        WriteKeys(seconds, $"{Room(room)}\nlistener: {{position: {listener}}}\n{keys}", places, subfolder);

    /// <param name="keys">All lines but the duration and the sources.</param>
    public string WriteKeys(double seconds, string keys, IEnumerable<string> places, string subfolder = "")
    {
        IEnumerable<string> sources = places.Select((place, i) =>
            $"  - {{audio: {Path.Combine(_folder, $"noise{i % Recordings}.wav")}, loop: true, gain: -20, {place}}}\n");
        string path = Path.Combine(Directory.CreateDirectory(Path.Combine(_folder, subfolder)).FullName, $"scene{_written++}.yaml");
        File.WriteAllText(path, $"duration: {seconds}\n{keys}\nsources:\n{string.Concat(sources)}");
        return path;
    }

    private static string Room(string keys) => $"room: {{{keys}, materials: {{default: wood-panel, floor: wool-carpet}}}}";
}
