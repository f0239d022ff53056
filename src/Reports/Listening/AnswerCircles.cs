using System.Xml.Linq;
using OxyPlot;
using RenderFarm.Reports.Answers;

namespace RenderFarm.Reports.Listening;

/// <summary>Answers seen from above, joined to the directions played: a row for each set, and a circle for each elevation.</summary>
public static class AnswerCircles
{
    private const int PanelWidth = 400;
    private const int RowHeight = 440;
    private const int LegendHeight = 36;
    private const int CentreY = 250;
    private const double PlayedRadius = 155;
    private const double AnswerRadius = 115;

    /// <summary>Further in, so that a confusion's dot hides no other.</summary>
    private const double ConfusionRadius = 100;

    private const double HeadRadius = 26;
    private const double BinDegrees = 5;
    private const string Ink = "#49525c";

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";
    private static readonly string Outside = Rgb(Figure.Colours[0]);
    private static readonly string Confused = Rgb(Figure.Colours[1]);
    private static readonly string Inside = Rgb(Figure.Colours[2]);

    /// <param name="sets">The sets to draw, in this order.</param>
    public static string Svg(IReadOnlyList<SavedAnswer> answers, IReadOnlyList<string> sets)
    {
        ILookup<string, LocalizationAnswer> bySet = Scored(answers).ToLookup(answer => answer.Presented.Set);
        (int width, int height) = (3 * PanelWidth, (sets.Count * RowHeight) + LegendHeight);
        XElement svg = Element(
            "svg", ("viewBox", $"0 0 {width} {height}"), ("width", width), ("height", height), ("role", "img"),
            ("font-family", "Arial, 'Liberation Sans', Helvetica, sans-serif"), ("font-size", 13), ("text-anchor", "middle"));
        svg.Add(new XElement(Namespace + "title", "Answers on a circle, seen from above"));
        svg.Add(Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "white")));
        svg.Add(sets.Select((set, row) => Group(0, row * RowHeight, Row(set, bySet[set]))));
        svg.Add(Group(0, height - (LegendHeight / 2), Legend()));
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    internal static IEnumerable<LocalizationAnswer> Scored(IEnumerable<SavedAnswer> answers) =>
        answers.Select(saved => saved.Answer).OfType<LocalizationAnswer>().Where(answer => !answer.Presented.IsPractice);

    private static IEnumerable<XElement> Row(string set, IEnumerable<LocalizationAnswer> answers)
    {
        XElement title = Text(1.5 * PanelWidth, 24, set);
        title.Add(new XAttribute("font-size", 16), new XAttribute("font-weight", "bold"));
        return answers.GroupBy(answer => answer.Presented.Elevation)
            .Select(ring => Group(((int)ring.Key + 0.5) * PanelWidth, CentreY, [.. Frame(ring.Key), .. Marks([.. ring])]))
            .Prepend(title);
    }

    private static XElement[] Frame(ElevationClass elevation) =>
    [
        Text(0, -PlayedRadius - 42, $"Played {AnswerRow.Word(elevation)}"),
        Circle((0, 0), PlayedRadius, "none", "#d5dae0"),
        Circle((0, 0), AnswerRadius, "none", "#d5dae0"),
        Element("path", ("d", $"M-7 {3 - HeadRadius}l7 -12l7 12"), ("fill", "#f1f3f5"), ("stroke", Ink)),
        Circle((0, 0), HeadRadius, "#f1f3f5", Ink),
        Text(0, -PlayedRadius - 12, "front"),
        Text(0, PlayedRadius + 22, "back"),
        Text(-PlayedRadius - 22, 4, "left"),
        Text(PlayedRadius + 24, 4, "right"),
    ];

    /// <summary>Like answers share a mark, so that the picture of a large study stays small.</summary>
    private static IEnumerable<XElement> Marks(LocalizationAnswer[] answers)
    {
        static double? Binned(LocalizationAnswer answer) =>
            answer.AzimuthDegrees is { } azimuth ? BinDegrees * Math.Round((azimuth + 360) / BinDegrees) % 360 : null;
        static (double X, double Y) Heard(double? azimuth, string colour) =>
            azimuth is { } degrees ? Point(degrees, colour == Confused ? ConfusionRadius : AnswerRadius) : (0, 0);

        int mostPlayed = answers.CountBy(answer => answer.Presented.AzimuthDegrees).Max(played => played.Value);
        var lines = answers.CountBy(answer => (Played: answer.Presented.AzimuthDegrees, Heard: Binned(answer), Colour: Colour(answer)));
        foreach (var line in lines)
        {
            (double x1, double y1) = Point(line.Key.Played, PlayedRadius);
            (double x2, double y2) = Heard(line.Key.Heard, line.Key.Colour);
            double opacity = 0.2 + (0.8 * line.Value / mostPlayed);
            yield return Element("line", ("x1", x1), ("y1", y1), ("x2", x2), ("y2", y2), ("stroke", line.Key.Colour), ("opacity", opacity));
        }

        var dots = answers.CountBy(answer => (Heard: Binned(answer), Colour: Colour(answer))).OrderByDescending(dot => dot.Value).ToArray();
        double unitRadius = Math.Min(4, 12 / Math.Sqrt(dots[0].Value));
        foreach (var dot in dots)
        {
            yield return Circle(Heard(dot.Key.Heard, dot.Key.Colour), unitRadius * Math.Sqrt(dot.Value), dot.Key.Colour, "white");
        }

        foreach (double played in answers.Select(answer => answer.Presented.AzimuthDegrees).Distinct())
        {
            yield return Circle(Point(played, PlayedRadius), 4, "white", Ink);
        }
    }

    private static IEnumerable<XElement> Legend()
    {
        (string Label, string Fill)[] entries =
            [("played", "white"), ("heard", Outside), ("front and back confused", Confused), ("inside the head", Inside)];
        double x = 330;
        foreach ((string label, string fill) in entries)
        {
            XElement text = Text(x + 12, 4, label);
            text.Add(new XAttribute("text-anchor", "start"));
            yield return Circle((x, 0), 5, fill, Ink);
            yield return text;
            x += 50 + (6.5 * label.Length);
        }
    }

    private static string Rgb(OxyColor colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";

    private static string Colour(LocalizationAnswer answer) =>
        answer.AzimuthDegrees is null ? Inside : LocalizationErrors.IsConfused(answer) ? Confused : Outside;

    private static (double X, double Y) Point(double azimuthDegrees, double radius) =>
        (-radius * double.SinPi(azimuthDegrees / 180), -radius * double.CosPi(azimuthDegrees / 180));

    private static XElement Circle((double X, double Y) centre, double radius, string fill, string stroke) =>
        Element("circle", ("cx", centre.X), ("cy", centre.Y), ("r", radius), ("fill", fill), ("stroke", stroke));

    private static XElement Text(double x, double y, string text)
    {
        XElement element = Element("text", ("x", x), ("y", y));
        element.Add(Markup.ForXml(text));
        return element;
    }

    private static XElement Group(double x, double y, IEnumerable<XElement> content) =>
        new(Namespace + "g", new XAttribute("transform", $"translate({x} {y})"), content);

    private static XElement Element(string name, params (string Name, object Value)[] attributes) => new(
        Namespace + name,
        attributes.Select(pair => new XAttribute(pair.Name, pair.Value is double number ? Math.Round(number, 2) + 0.0 : pair.Value)));
}
