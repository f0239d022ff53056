using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Motion;

/// <summary>
/// The direction of travel along a recorded path. Its tangent follows the tracker's noise and rounding, so each heading is that
/// of a chord which is long in both time and distance.
/// </summary>
internal static class TravelHeadings
{
    /// <summary>About how long a head takes to follow a sharp corner.</summary>
    public const double TurnSeconds = 0.2;

    /// <summary>Rounding to centimetres turns a chord of this length by 4 degrees at most.</summary>
    private const double ChordMetres = 0.2;

    /// <summary>In slow travel a shorter chord will do once it takes this long. Less than that chord is standing still.</summary>
    private const double SlowSeconds = 2;

    private const double SlowChordMetres = 0.05;
    private const double StepSeconds = TurnSeconds / 8;

    /// <returns>None if it never leaves its place.</returns>
    public static List<(double Time, Orientation Heading)> Of(Func<double, Vec3> positionAt, double start, double end)
    {
        var headings = new List<(double, Orientation)>();
        int steps = (int)Math.Ceiling((end - start) / StepSeconds);
        double TimeOf(int step) => double.Lerp(start, end, (double)step / steps);
        int last = 0;
        for (int first = 0; first < steps && last <= steps; first++)
        {
            Vec3 from = positionAt(TimeOf(first));
            for (; last <= steps; last++)
            {
                Vec3 chord = positionAt(TimeOf(last)) - from;
                double seconds = TimeOf(last) - TimeOf(first);
                bool isWholePath = first == 0 && last == steps;
                double leastMetres = seconds >= SlowSeconds || isWholePath ? SlowChordMetres : ChordMetres;
                if ((seconds >= TurnSeconds || isWholePath) && chord.Length >= leastMetres)
                {
                    headings.Add((TimeOf(first) + (seconds / 2), Orientation.Along(chord)));
                    break;
                }
            }
        }

        return headings;
    }
}
