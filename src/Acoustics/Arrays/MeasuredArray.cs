using System.Collections.Concurrent;
using System.Numerics.Tensors;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Acoustics.Arrays;

/// <summary>What each microphone of an array hears from one direction.</summary>
/// <param name="Direction">The unit vector toward the source, in the listener's axes.</param>
public sealed record ArrayResponse(Vec3 Direction, IReadOnlyList<Hrir> Microphones);

/// <summary>
/// An array that is known by its anechoic responses, such as a pair of hearing aids. The microphones keep their relative levels and delays.
/// </summary>
public sealed class MeasuredArray(double sampleRate, IReadOnlyList<ArrayResponse> responses) : MicrophoneArray
{
    private readonly ConcurrentDictionary<int, Lazy<AlignedArray>> _prepared = new();

    public double SampleRate { get; } = sampleRate;

    /// <summary>All of one length.</summary>
    public IReadOnlyList<ArrayResponse> Responses { get; } = responses;

    public override int Count => Responses is [var first, ..] ? first.Microphones.Count : 0;

    internal override string? Defect => base.Defect
        ?? (Sphere.WithoutRepeats(Responses, response => response.Direction, HrirSet.MinDirections).Length < HrirSet.MinDirections
            ? $"an array is measured from at least {HrirSet.MinDirections} directions, and this is not; is it a room response?"
        : !(SampleRate > 0) || !Responses.All(IsWhole)
            ? "its responses differ in length or number, or hold NaN or infinite values; make the set again."
        : !Responses.Any(response => response.Microphones.Any(hrir => hrir.Taps.AsSpan().ContainsAnyExcept(0f, -0f)))
            ? "its responses are all zeros; export the set again."
        : null);

    /// <summary>Prepared once for each rate, however many scenes and tasks use the array.</summary>
    internal AlignedArray Prepare(int rate) => _prepared.GetOrAdd(rate, _ => new Lazy<AlignedArray>(() => new(this, rate))).Value;

    private bool IsWhole(ArrayResponse response) =>
        response.Direction.IsFinite && response.Microphones.Count == Count && response.Microphones.All(hrir =>
            hrir.Taps.Length == Responses[0].Microphones[0].Taps.Length
            && double.IsFinite(hrir.Delay)
            && TensorPrimitives.IsFiniteAll<float>(hrir.Taps));
}
