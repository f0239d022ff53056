using OxyPlot;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Reports.Scenes;

/// <summary>
/// A room seen from outside, in parallel projection. Only faces whose air side looks at the viewer are drawn, which takes the near
/// walls away. It is drawn in pixels, so its size does not grow with the model's.
/// </summary>
internal sealed class Cutaway
{
    public const int Width = 1200;
    public const int Height = 760;

    private const int Margin = 30;
    private const int Background = -1;

    private readonly Basis _axes;
    private readonly Vec3 _centre;
    private readonly double _pixelsPerMetre;
    private readonly OxyColor[] _pixels = [.. Enumerable.Repeat(OxyColors.White, Width * Height)];
    private readonly double[] _nearness = [.. Enumerable.Repeat(double.NegativeInfinity, Width * Height)];
    private readonly int[] _surfaces = [.. Enumerable.Repeat(Background, Width * Height)];

    /// <param name="toViewer">A unit vector that is not vertical.</param>
    /// <param name="colours">For each surface.</param>
    public Cutaway(Polyhedron shape, Vec3 toViewer, IReadOnlyList<OxyColor> colours)
    {
        Vec3 right = Basis.Identity.Z.Cross(toViewer).Unit();
        _axes = new Basis(right, right.Cross(toViewer), toViewer);
        var seen = Box.Around(shape.Pieces.SelectMany(pieces => pieces).SelectMany(piece => piece.Corners).Select(_axes.ToLocal));
        _centre = seen.Centre;
        _pixelsPerMetre = Math.Min((Width - (2 * Margin)) / seen.Size.X, (Height - (2 * Margin)) / seen.Size.Y);

        Vec3 light = (toViewer + (right * 0.5) - (_axes.Y * 0.6)).Unit();
        foreach ((int surface, BarePiece[] pieces) in shape.Pieces.Index())
        {
            foreach (BarePiece piece in pieces.Where(piece => piece.AreaVector.Dot(toViewer) > 0))
            {
                OxyColor lit = OxyColor.Interpolate(OxyColors.Black, colours[surface], 0.78 + (0.22 * piece.AreaVector.Unit().Dot(light)));
                Vec3[] corners = Array.ConvertAll(piece.Corners, Project);
                for (int i = 2; i < corners.Length; i++)
                {
                    Fill(corners[0], corners[i - 1], corners[i], surface, lit);
                }
            }
        }

        DarkenBorders();
    }

    /// <summary>Draws a dot with a white rim, in front of everything.</summary>
    public void Mark(Vec3 point, OxyColor colour, int radius)
    {
        Vec3 at = Project(point);
        for (int y = Math.Max((int)at.Y - radius - 2, 0); y < Math.Min(at.Y + radius + 2, Height); y++)
        {
            for (int x = Math.Max((int)at.X - radius - 2, 0); x < Math.Min(at.X + radius + 2, Width); x++)
            {
                if (double.Hypot(x - at.X, y - at.Y) is var distance && distance < radius * 1.25)
                {
                    _pixels[(y * Width) + x] = distance < radius ? colour : OxyColors.White;
                }
            }
        }
    }

    public byte[] ToPng() => Png.Encode(_pixels, Width);

    /// <summary>To pixels rightward, downward and toward the viewer.</summary>
    private Vec3 Project(Vec3 point) => ((_axes.ToLocal(point) - _centre) * _pixelsPerMetre) + new Vec3(Width / 2, Height / 2, 0);

    private void Fill(Vec3 a, Vec3 b, Vec3 c, int surface, OxyColor colour)
    {
        Box box = new Triangle(a, b, c).Bounds;
        double whole = (b - a).Cross(c - a).Z;
        for (int y = Math.Max((int)Math.Ceiling(box.Low.Y), 0); y <= Math.Min(box.High.Y, Height - 1); y++)
        {
            for (int x = Math.Max((int)Math.Ceiling(box.Low.X), 0); x <= Math.Min(box.High.X, Width - 1); x++)
            {
                Vec3 offset = new Vec3(x, y, 0) - a;
                (double u, double v) = (offset.Cross(c - a).Z / whole, (b - a).Cross(offset).Z / whole);
                double nearness = a.Z + (u * (b.Z - a.Z)) + (v * (c.Z - a.Z));
                int pixel = (y * Width) + x;
                if (u > -1e-6 && v > -1e-6 && u + v < 1 + 1e-6 && nearness > _nearness[pixel])
                {
                    (_pixels[pixel], _nearness[pixel], _surfaces[pixel]) = (colour, nearness, surface);
                }
            }
        }
    }

    private void DarkenBorders()
    {
        const double StepPixels = 12;
        bool Differ(int a, int b) => _surfaces[a] != _surfaces[b] || Math.Abs(_nearness[a] - _nearness[b]) > StepPixels;
        for (int pixel = 0; pixel < (Height - 1) * Width; pixel++)
        {
            if (Differ(pixel, pixel + 1) || Differ(pixel, pixel + Width))
            {
                _pixels[pixel] = OxyColor.Interpolate(OxyColors.Black, _pixels[pixel], 0.45);
            }
        }
    }
}
