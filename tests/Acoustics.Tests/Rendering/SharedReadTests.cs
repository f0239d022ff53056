using CsCheck;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Tests.Rendering;

/// <summary>Reflections that both ears read at once, with filters up to four hops apart.</summary>
public class SharedReadTests
{
    private const string Room = "room: {shoebox: [9, 7, 4], materials: {default: glass, floor: 0.3}, reverb: {type: none}";

    /// <summary>The direct sound is taken off both, so that it cannot hide the reflections' error.</summary>
    [Theory]
    [InlineData(30, -45)]
    [InlineData(150, -40)]
    public void Reflections_stay_within_their_bound_of_the_plain_reference(double maxDegreesPerSecond, double maxErrorDb) =>
        Gen.Select(
            Gen.OneOf(16000, 44100, 48000, 96000),
            Property.LogBetween(0.1, 5),
            Property.Between(0, 360),
            Property.Between(-maxDegreesPerSecond, maxDegreesPerSecond),
            Property.Between(0.85, 0.95)).Holds(12, drawn =>
        {
            (int rate, double speed, double azimuth, double turn, double time) = drawn;
            double[] tones = [.. new[] { 523.0, 1871, 4409, 6833, 9133, 14321 }.Where(tone => tone < 0.33 * rate)];
            double Chord(double t) => tones.Sum(f => Math.Sin((Math.Tau * f * t) + f));
            float[] sound = [.. Enumerable.Range(0, 2 * rate).Select(n => (float)Chord((double)n / rate))];
            MemoryFiles files = new MemoryFiles().With("sound", sound, rate);

            // Half of the turns reverse within the stretch that is compared.
            double corner = azimuth < 180 ? time + 0.02 : 1.1;
            Scene Of(int order) => files.Read($$"""
                duration: 1.1
                sampleRate: {{rate}}
                {{Room}}, reflectionOrder: {{order}} }
                listener:
                  trajectory:
                    keyframes:
                      - {time: 0, position: [4.2, 3.4, 1.6], orientation: {yaw: 10} }
                      - {time: {{corner}}, position: [4.6, 3.1, 1.6], orientation: {yaw: {{10 + (turn * corner)}} } }
                      - {time: {{2 * corner}}, position: [5, 3.3, 1.6], orientation: {yaw: 10} }
                sources:
                  - audio: sound
                    trajectory: {circle: {center: [4.5, 3.5, 2.2], radius: 2.6, speed: {{speed}}, startAzimuth: {{azimuth}} } }
                """);
            (int first, int count, int ear) = ((int)(time * rate), rate / 16, (int)azimuth % 2);
            float[] Heard(int order) => Hear.All(Of(order))[ear][first..(first + count)];
            double[] Expected(int order) => new ReferenceRenderer(Of(order), Chord).Render(ear, first, count);

            IEnumerable<float> reflections = Heard(1).Zip(Heard(0), (all, direct) => all - direct);
            Measure.Under(maxErrorDb, Measure.ErrorDb(reflections, Expected(1).Zip(Expected(0), (all, direct) => all - direct)));
        });

    /// <summary>Silent stretches are skipped, and faint noise keeps them from being.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(80)]
    public void Skipping_silence_loses_nothing_at_its_edges(double degrees)
    {
        float[] noise = Measure.Noise(2 * Hear.Rate, 1);
        float[] Heard(float floor) => Hear.All(
            $$"""
            duration: 2
            {{Room}}, reflectionOrder: 2}
            listener:
              trajectory:
                keyframes: [{time: 0, position: [4, 3, 1.6]}, {time: 2, position: [4, 3, 1.6], orientation: {yaw: {{2 * degrees}} } }]
            sources: [{audio: sound, trajectory: {line: {from: [1, 1, 1], to: [8, 1, 2], speed: 1} } }]
            """,
            new MemoryFiles().With("sound", [.. noise.Select((x, n) => n % 19_001 < 300 ? x : floor * x)]))[0];

        Measure.Under(-120, Measure.ErrorDb(Heard(0), Heard(1e-9f)));
    }
}
