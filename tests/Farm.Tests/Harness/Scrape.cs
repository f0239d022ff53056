using System.Globalization;

namespace RenderFarm.Farm.Tests.Harness;

/// <summary>A page of Prometheus text.</summary>
internal sealed class Scrape(string text)
{
    public Dictionary<string, double> Series { get; } = text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Where(line => line[0] != '#')
        .Select(line => line.Split(' '))
        .ToDictionary(words => words[0].Replace("{}", ""), words => double.Parse(words[1], CultureInfo.InvariantCulture));

    /// <summary>The sum of a metric's series that have all the given labels.</summary>
    public double Sum(string name, params string[] labels) =>
        Series.Where(series => series.Key.Split('{')[0] == name && labels.All(series.Key.Contains)).Sum(series => series.Value);

    public override string ToString() => text;
}
