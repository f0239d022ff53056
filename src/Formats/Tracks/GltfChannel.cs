using System.Numerics;
using System.Text.Json;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Formats.Meshes;
using SharpGLTF.Schema2;

namespace RenderFarm.Formats.Tracks;

/// <summary>The keys of one animated property of a glTF node.</summary>
/// <param name="Values">With cubic interpolation, each key has three: the tangent in, the value and the tangent out.</param>
internal sealed record GltfChannel(double[] Times, Vector4[] Values, string Interpolation, bool IsRotation)
{
    private const string Cubic = "CUBICSPLINE";

    public static GltfChannel Read(JsonElement sampler, bool isRotation, ModelRoot model, GltfAccessors accessors)
    {
        Accessor Part(string name) => model.LogicalAccessors[sampler.GetProperty(name).GetInt32()];
        double[] times = [.. accessors.Scalars(Part("input")).Select(time => (double)time)];
        Vector4[] values = isRotation
            ? [.. accessors.Quaternions(Part("output"))]
            : [.. accessors.Vectors(Part("output")).Select(vector => new Vector4(vector, 0))];
        string interpolation = sampler.Member("interpolation")?.GetString() ?? "LINEAR";
        bool isWhole = times is not [] && Knots.CheckTimes(times) is null
            && values.Length == times.Length * (interpolation == Cubic ? 3 : 1)
            && values.All(value => float.IsFinite(value.Length()));
        return isWhole ? new GltfChannel(times, values, interpolation, isRotation) : throw new JsonException("The keys do not fit.");
    }

    public Vector4 At(double time)
    {
        if (time <= Times[0] || time >= Times[^1])
        {
            return Key(time <= Times[0] ? 0 : Times.Length - 1);
        }

        int key = Knots.IntervalOf(Times, time);
        float seconds = (float)(Times[key + 1] - Times[key]);
        float u = (float)(time - Times[key]) / seconds;
        return Interpolation switch
        {
            "STEP" => Key(key),
            Cubic => Vector4.Lerp(Key(key), Key(key + 1), u * u * (3 - (2 * u)))
                + (seconds * u * (1 - u) * (((1 - u) * Values[(3 * key) + 2]) - (u * Values[3 * (key + 1)]))),
            _ when IsRotation => Quaternion.Slerp(Key(key).AsQuaternion(), Key(key + 1).AsQuaternion(), u).AsVector4(),
            _ => Vector4.Lerp(Key(key), Key(key + 1), u),
        };
    }

    private Vector4 Key(int key) => Values[Interpolation == Cubic ? (3 * key) + 1 : key];
}
