using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Tests.Tracing;

/// <summary>
/// The energy against time in a shoebox, the slow and obvious way: rays from the source, one band, and a sphere round the listener that
/// counts the length of each ray in it. It has no images, probes, resampling or reciprocity, and shares no code with the engine's tracer.
/// </summary>
/// <param name="absorption">Of the walls at low x, high x, low y, high y, and of the floor and the ceiling.</param>
internal sealed class ReferenceTracer(Vec3 size, double[] absorption, double scattering)
{
    private const double Radius = 0.7;

    private readonly Random _random = new(1);

    /// <summary>For each millisecond from emission. The direct sound at one metre has an energy of 1.</summary>
    public double[] Trace(Vec3 source, Vec3 listener, double seconds, int rays)
    {
        var energies = new double[(int)(1000 * seconds)];
        double perMetre = 4 * Math.PI / rays / (4 * Math.PI / 3 * Math.Pow(Radius, 3));
        for (int ray = 0; ray < rays; ray++)
        {
            (Vec3 point, Vec3 direction, double energy, double metres) = (source, AnyDirection(), 1, 0);
            while (metres < seconds * Hear.C)
            {
                (double distance, int wall) = NextWall(point, direction);
                double along = (listener - point).Dot(direction);
                double squared = (Radius * Radius) - Math.Pow((point + (direction * along) - listener).Length, 2);
                int ms = (int)(1000 * (metres + along) / Hear.C);
                if (squared > 0 && along > 0 && along < distance && ms < energies.Length)
                {
                    energies[ms] += energy * 2 * Math.Sqrt(squared) * perMetre;
                }

                var normal = new Vec3(wall / 2 == 0 ? 1 : 0, wall / 2 == 1 ? 1 : 0, wall / 2 == 2 ? 1 : 0) * (wall % 2 == 0 ? 1 : -1);
                (point, metres, energy) = (point + (direction * distance), metres + distance, energy * (1 - absorption[wall]));
                direction = _random.NextDouble() < scattering
                    ? (normal + AnyDirection()).Unit()
                    : direction - (normal * (2 * normal.Dot(direction)));
            }
        }

        return energies;
    }

    private (double Distance, int Wall) NextWall(Vec3 point, Vec3 direction)
    {
        (double Distance, int Wall) next = (double.PositiveInfinity, 0);
        for (int axis = 0; axis < 3; axis++)
        {
            bool isUp = direction[axis] > 0;
            double distance = ((isUp ? size[axis] : 0) - point[axis]) / direction[axis];
            next = distance < next.Distance ? (distance, (2 * axis) + (isUp ? 1 : 0)) : next;
        }

        return next;
    }

    private Vec3 AnyDirection()
    {
        (double z, double angle) = ((2 * _random.NextDouble()) - 1, Math.Tau * _random.NextDouble());
        return new Vec3(Math.Sqrt(1 - (z * z)) * Math.Cos(angle), Math.Sqrt(1 - (z * z)) * Math.Sin(angle), z);
    }
}
