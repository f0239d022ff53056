using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Acoustics.Arrays;

/// <summary>A measured array made ready for interpolation, as <see cref="AlignedHrirs"/> makes a head.</summary>
internal sealed class AlignedArray
{
    private readonly Lazy<DiffuseField> _diffuseField;

    public AlignedArray(MeasuredArray array, int sampleRate)
    {
        ArrayResponse[] measured = Sphere.WithoutRepeats(array.Responses, response => response.Direction);
        Vec3[] directions = [.. measured.Select(response => response.Direction)];
        var coverage = new SphereCoverage(directions);
        Triangulation = coverage.Triangulation;

        // All microphones are scaled and shifted together, which keeps them in their relation.
        Hrir[] all = [.. measured.SelectMany(response => response.Microphones)];
        double[] weights = coverage.WeightsOfResponses(array.Count);
        double[] onsets = SetOnsets.Find(all, directions, array.SampleRate);
        Hrir[] scaled = new HrirConditioner(all, weights, array.SampleRate, equalize: false).Apply(onsets);
        Hrir[] shifted = ResponseAlignment.Align(scaled, onsets, weights, array.SampleRate, sampleRate, ResponseAlignment.RingSeconds);
        Hrir[][] aligned = [.. shifted.Chunk(array.Count)];

        int[] microphones = [.. Enumerable.Range(0, array.Count)];
        Hrir[] InGap(double[] shares) =>
            Array.ConvertAll(microphones, i => ResponseAlignment.Mean(aligned.Select(heard => heard[i]), shares));
        Responses = [.. aligned, .. coverage.Gaps.Select(gap => InGap(SphereGaps.Weights(gap, directions)))];
        Delays = Array.ConvertAll(microphones, i => Array.ConvertAll(Responses, heard => heard[i].Delay));
        _diffuseField = new(() => new DiffuseField(aligned, coverage.Weights, sampleRate));
    }

    /// <summary>Its corners are the indices of <see cref="Responses"/>.</summary>
    public SphereTriangulation Triangulation { get; }

    /// <summary>For each direction, each microphone's.</summary>
    public Hrir[][] Responses { get; }

    /// <summary>For each microphone, the samples of delay from each direction.</summary>
    public double[][] Delays { get; }

    public DiffuseField DiffuseField => _diffuseField.Value;
}
