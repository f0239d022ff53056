using OxyPlot;
using OxyPlot.Annotations;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Reports.Scenes;

/// <summary>Draws arrows on a view of a scene. Their sizes are in pixels, whatever the scene's size.</summary>
/// <param name="axis">The axis that runs up the picture: 1 for the plan, 2 for the side view.</param>
internal sealed class Arrows(PlotModel model, int axis, (double Across, double Up) metresPerPixel)
{
    private const double FacingPixels = 30;
    private const double HeadPixels = 9;
    private const double SpacingPixels = 70;
    private const int MaxHeads = 6;

    /// <summary>An arrow from a point. It is shorter as it turns toward the viewer, and is left out when only its head would be.</summary>
    public void AddFacing(Vec3 position, Vec3 forward, OxyColor colour)
    {
        double pixels = FacingPixels * double.Hypot(forward.X, forward[axis]);
        if (pixels > HeadPixels)
        {
            Add(position, position + (forward * (pixels / Pixels(forward))), colour);
        }
    }

    /// <summary>Arrowheads at even distances along a trajectory, which is given as positions in the order of time.</summary>
    public void AddTravel(Vec3[] positions, OxyColor colour)
    {
        double[] steps = [.. positions.Zip(positions.Skip(1), (from, to) => Pixels(to - from))];
        double length = steps.Sum();
        if (length < 2 * HeadPixels)
        {
            return;
        }

        double spacing = length / Math.Clamp(Math.Round(length / SpacingPixels), 1, MaxHeads);
        double untilNext = spacing / 2;
        var heads = new List<Vec3>();
        foreach ((int i, double step) in steps.Index())
        {
            while (untilNext < step)
            {
                Vec3 perPixel = (positions[i + 1] - positions[i]) / step;
                Vec3 middle = positions[i] + (perPixel * untilNext);

                // A trajectory that is seen edge-on, or goes round again, would put one head on another.
                if (heads.TrueForAll(head => Pixels(head - middle) > 2 * HeadPixels))
                {
                    heads.Add(middle);
                    Add(middle - (perPixel * HeadPixels / 2), middle + (perPixel * HeadPixels / 2), colour);
                }

                untilNext += spacing;
            }

            untilNext -= step;
        }
    }

    private double Pixels(Vec3 offset) => double.Hypot(offset.X / metresPerPixel.Across, offset[axis] / metresPerPixel.Up);

    private void Add(Vec3 from, Vec3 to, OxyColor colour)
    {
        const double Thickness = 2;
        model.Annotations.Add(new ArrowAnnotation
        {
            StartPoint = new DataPoint(from.X, from[axis]),
            EndPoint = new DataPoint(to.X, to[axis]),
            Color = colour,
            StrokeThickness = Thickness,
            HeadLength = HeadPixels / Thickness,
            HeadWidth = HeadPixels / Thickness / 2,
            ClipByXAxis = false,
            ClipByYAxis = false,
        });
    }
}
