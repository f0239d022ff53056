using RenderFarm.Reports.Answers;
using RenderFarm.Reports.Listening;

namespace RenderFarm.Studio.Listening.Plans;

internal enum Side
{
    Right,
    Left,
    Both,
}

/// <summary>The directions of the localisation test, in the order of its fixed sequence.</summary>
internal static class DirectionGrid
{
    /// <summary>The published test gives the steps, and two places on the other side. Which two, and the order, are chosen here.</summary>
    public static Direction[] Of(Side side) =>
    [
        .. from ring in new[] { ElevationClass.Level, ElevationClass.Above, ElevationClass.Below }
           from turn in TurnsDegrees(side, stepDegrees: ring == ElevationClass.Below ? 30 : 15)
           select Direction.Of(side == Side.Left ? turn : -turn, LocalizationErrors.RingDegrees(ring)),
    ];

    /// <summary>From straight ahead, by way of the tested side.</summary>
    private static IEnumerable<int> TurnsDegrees(Side side, int stepDegrees) => Enumerable.Range(0, 360 / stepDegrees)
        .Select(step => step * stepDegrees)
        .Where(turn => side == Side.Both || turn is <= 180 or 240 or 300);
}
