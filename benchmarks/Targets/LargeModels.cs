using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Benchmarks.Targets;

/// <summary>How long a model takes from its file to the first samples, and in how much memory.</summary>
internal static class LargeModels
{
    public static IEnumerable<Row> Measure(Bench bench)
    {
        foreach ((int triangles, string target) in new[] { (100_000, "under 10 s and 1 GB"), (1_000_000, "") })
        {
            string scene = SceneWith(bench, triangles);
            double megabytes = 0;
            double seconds = Bench.Medians(() =>
            {
                Usage usage = bench.Render(scene);
                megabytes = Math.Max(megabytes, usage.PeakMegabytes);
                return usage.WallSeconds;
            })[0];
            yield return new Row($"A model of {triangles:N0} triangles", $"{seconds:0.0} s to the file; {megabytes:N0} MB", target);
        }
    }

    private static string SceneWith(Bench bench, int triangles)
    {
        string path = Path.Combine(bench.Folder, $"hall{triangles}.obj");
        static string Vertex(Vec3 p) => $"v {p.X:0.####} {p.Y:0.####} {p.Z:0.####}";
        File.WriteAllLines(path, Hall(triangles).SelectMany(quad => quad.Select(Vertex).Append("f -4 -3 -2 -1")));
        return bench.Scenes.Write(0.1, $"mesh: {{file: {path}, up: z}}", "[18.2, 9.3, 1.7]", ["position: [3, 11, 2]"]);
    }

    /// <summary>A hall of 40 x 20 x 12 m with 500 curved seats, whose small triangles seldom share a plane.</summary>
    private static IEnumerable<Vec3[]> Hall(int triangles)
    {
        const int Seats = 500;
        static Vec3 Corner(char c) => new(40 * (c & 1), 10 * (c & 2), 3 * (c & 4));
        IEnumerable<Vec3[]> shell = "0231 4576 0154 1375 3267 2046".Split(' ').Select(face => face.Select(Corner).ToArray());

        int side = (int)Math.Round(Math.Sqrt(triangles / 2.0 / Seats));
        IEnumerable<Vec3[]> Seat(int seat)
        {
            var foot = new Vec3(8 + (1.1 * (seat / 20)), 2 + (0.8 * (seat % 20)), 0.45);
            Vec3 At(int i, int j) =>
                foot + (Vec3.Toward(90 + (180.0 * i / side), -70 + (140.0 * j / side)) * (0.3 + (0.002 * (i * j % 3))));
            return from i in Enumerable.Range(0, side)
                   from j in Enumerable.Range(0, side)
                   select new[] { At(i, j), At(i + 1, j), At(i + 1, j + 1), At(i, j + 1) };
        }

        return shell.Concat(Enumerable.Range(0, Seats).SelectMany(Seat)).Take(triangles / 2);
    }
}
