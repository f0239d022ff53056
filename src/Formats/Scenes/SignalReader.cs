using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads a built-in `signal`.</summary>
internal static class SignalReader
{
    private static readonly string[] AllOptions = ["frequency", "from", "to", "seed"];

    private static readonly Dictionary<string, string[]> OptionsOfType = new()
    {
        ["sine"] = ["frequency"],
        ["noise"] = ["seed"],
        ["pink"] = ["seed"],
        ["sweep"] = ["from", "to"],
        ["impulse"] = [],
        ["clicks"] = ["frequency"],
    };

    /// <param name="secondsLeft">From the source's start to the scene's end, if the scene has a duration.</param>
    /// <param name="defaultSeed">Differs from source to source, so that two noises are independent unless given one seed.</param>
    public static (string Type, Signal Signal) Read(Field field, int sampleRate, double? secondsLeft, long defaultSeed)
    {
        Section signal = field.OrShortFor("type").Section(["type", "duration", .. AllOptions]);
        string type = signal.Required("type", "sine").Word(OptionsOfType.Keys);
        foreach (string option in AllOptions.Except(OptionsOfType[type]))
        {
            signal[option]?.Report($"this does not apply to `{type}`; remove it.");
        }

        double? seconds = signal["duration"]?.Duration() ?? secondsLeft;
        long length = seconds is { } known ? Math.Max((long)Math.Round(known * sampleRate), 1)
            : type == "impulse" ? 1
            : throw field.Reject("the signal would never end; give it, or the scene, a `duration`.");

        double Frequency(string key, double byDefault) =>
            signal.Optional(key, value => value.Number(0.001, sampleRate / 2, "hertz"), byDefault);
        long Seed() => signal.Optional("seed", value => value.Whole(0, 1_000_000_000_000_000), defaultSeed);
        return (type, type switch
        {
            "sine" => TestSignals.Sine(sampleRate, length, Frequency("frequency", 1000)),
            "noise" => TestSignals.Noise(sampleRate, length, Seed()),
            "pink" => TestSignals.Pink(sampleRate, length, Seed()),
            "sweep" => TestSignals.Sweep(sampleRate, length, Frequency("from", 20), Frequency("to", Math.Min(20_000, 0.42 * sampleRate))),
            "clicks" => TestSignals.Clicks(sampleRate, length, Frequency("frequency", 2)),
            _ => TestSignals.Impulse(sampleRate, length),
        });
    }
}
