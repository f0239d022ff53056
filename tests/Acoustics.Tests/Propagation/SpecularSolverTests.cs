using CsCheck;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Tests.Propagation;

public class SpecularSolverTests
{
    private const double SpeedOfSound = 343;

    /// <summary>No vector's length divides it.</summary>
    private const int Count = 21;

    /// <summary>The guesses are good enough for one step, or far off. Some times lie before the source sets out.</summary>
    [Fact]
    public void Each_time_gets_the_delay_that_bisection_finds() =>
        Gen.Select(Gen.Bool, Property.LogBetween(0.1, 200), Property.LogBetween(0.001, 3600), Property.LogBetween(1e-9, 0.1))
            .Holds(300, drawn =>
            {
                (bool isCircle, double speed, double start, double guessError) = drawn;
                Trajectory source = isCircle
                    ? new CircleTrajectory(new(1, 2, 3), 25, -speed, 70)
                    : new LineTrajectory(new(-40, 3, 1), new(900, 9, 2), speed);
                var listener = new CircleTrajectory(new(0, -1, 1.6), 2, 1.4, 0);
                Route route = Route.Direct.Then(0, new Vec3(0, 0.6, 0.8), -30).Then(1, new Vec3(1, 0, 0), 1000);
                Vec3 Ray(double time, double delay) => route.Mirror(source.At(time - delay).Position) - listener.At(time).Position;
                double Delay(double time) => Bisect(delay => Ray(time, delay).Length - (SpeedOfSound * delay));

                double[] times = [.. Enumerable.Range(0, Count).Select(point => start + (0.0147 * point))];
                var guess = new Cubic(Delay(times[0]) + guessError, Delay(times[^1]) - Delay(times[0]), 0, 0);
                Arrival[] arrivals = Solve(route, source, listener, times, guess);

                foreach ((double time, Arrival arrival) in times.Zip(arrivals))
                {
                    Assert.Equal(Delay(time), arrival.Delay, 1e-9);
                    Assert.Equal(SpeedOfSound * Delay(time), arrival.Distance, 1e-6);
                    Assert.Equal((Delay(time + 1e-6) - Delay(time - 1e-6)) / 2e-6, arrival.DelayRate, 1e-4);
                    Measure.Under(1e-5, (Ray(time, arrival.Delay).Unit() - arrival.From).Length);
                    Measure.Under(1e-12, (route.Axes.ToWorld(arrival.Leaving) + arrival.From).Length);
                }
            });

    [Fact]
    public void A_source_that_is_exactly_at_the_listener_arrives_at_once_from_some_direction()
    {
        var both = new LineTrajectory(new(1, 1, 1), new(9, 1, 1), 1);
        double[] times = [.. Enumerable.Range(0, Count).Select(point => 0.01 * point)];

        Assert.All(Solve(Route.Direct, both, both, times, default), arrival =>
        {
            Assert.Equal(0, arrival.Delay);
            Assert.Equal(1, arrival.From.Length, 1e-12);
        });
    }

    private static Arrival[] Solve(Route route, Trajectory source, Trajectory listener, double[] times, Cubic guess)
    {
        var solver = new SpecularSolver(Count, SpeedOfSound);
        var arrivals = new Arrival[Count];
        solver.Begin(times, Array.ConvertAll(times, listener.At));
        solver.Solve(route, source, guess, arrivals);
        return arrivals;
    }

    private static double Bisect(Func<double, double> falling)
    {
        (double low, double high) = (0, 20);
        for (int step = 0; step < 56; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = falling(middle) > 0 ? (middle, high) : (low, middle);
        }

        return low;
    }
}
