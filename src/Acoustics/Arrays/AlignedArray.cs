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
        Vec3[] gaps = SphereGaps.Find(directions);
        Triangulation = new SphereTriangulation([.. directions, .. gaps]);
        double[] areas = Triangulation.VertexAreas()[..measured.Length];
        double total = areas.Sum();

        // All microphones are scaled and shifted together, which keeps them in their relation.
        Hrir[] all = [.. measured.SelectMany(response => response.Microphones)];
        double[] weights = [.. areas.SelectMany(area => Enumerable.Repeat(area / total / array.Count, array.Count))];
        double[] onsets = SetOnsets.Find(all, directions, array.SampleRate);
        Hrir[] scaled = new HrirConditioner(all, weights, array.SampleRate, equalize: false).Apply(onsets);
        Hrir[] shifted = ResponseAlignment.Align(scaled, onsets, weights, array.SampleRate, sampleRate, ResponseAlignment.RingSeconds);
        Hrir[][] aligned = [.. shifted.Chunk(array.Count)];

        int[] microphones = [.. Enumerable.Range(0, array.Count)];
        Hrir[] InGap(double[] shares) =>
            Array.ConvertAll(microphones, i => ResponseAlignment.Mean(aligned.Select(heard => heard[i]), shares));
        Responses = [.. aligned, .. gaps.Select(gap => InGap(SphereGaps.Weights(gap, directions)))];
        Delays = Array.ConvertAll(microphones, i => Array.ConvertAll(Responses, heard => heard[i].Delay));
        _diffuseField = new(() => new DiffuseField(aligned, Array.ConvertAll(areas, area => area / total), sampleRate));
    }

    /// <summary>Its corners are the indices of <see cref="Responses"/>.</summary>
    public SphereTriangulation Triangulation { get; }

    /// <summary>For each direction, each microphone's.</summary>
    public Hrir[][] Responses { get; }

    /// <summary>For each microphone, the samples of delay from each direction.</summary>
    public double[][] Delays { get; }

    public DiffuseField DiffuseField => _diffuseField.Value;
}
