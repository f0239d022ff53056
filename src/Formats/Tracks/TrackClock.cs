using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Tracks;

/// <summary>The scene time of a table's rows. Frames, captures and times on a clock count from the first row.</summary>
/// <param name="IsWallClock">Whether the file states times since an epoch.</param>
internal sealed record TrackClock(NumberTable Numbers, Quantity Quantity, int Column, double Zero, double UnitSeconds, bool IsWallClock)
{
    /// <summary>Unix time has been over this since 1973, and stays under a thousand times it until the year 5138.</summary>
    private const double EpochSeconds = 1e8;

    public static TrackClock Of(TrackTable table, TrackSettings settings, Action<string> warn)
    {
        NumberTable numbers = table.Numbers;
        if (!table.Columns.TryGetValue(Quantity.Time, out Column? time))
        {
            int frames = table.Columns[Quantity.Frame].Index;
            double rate = settings.Rate ?? table.Rate
                ?? throw numbers.Problem(numbers.HeaderLine, "it counts frames; beside `file`, give their rate, as in `rate: 120`.");
            return new TrackClock(numbers, Quantity.Frame, frames, numbers.Number(0, frames, "frame"), 1 / rate, IsWallClock: false);
        }

        if (settings.Rate is not null)
        {
            throw numbers.Problem(numbers.HeaderLine, "it states times, so a `rate` has no meaning; remove that.");
        }

        double first = numbers.Number(0, time.Index, "time");
        if (first * (time.Scale ?? 1) <= InputLimits.Seconds)
        {
            return new TrackClock(numbers, Quantity.Time, time.Index, table.IsCapture ? first : 0, time.Scale ?? 1, IsWallClock: false);
        }

        // Since 1970, the size of the number tells seconds from milliseconds, microseconds and nanoseconds.
        double unit = time.Scale ?? Math.Pow(1000, -Math.Clamp(Math.Floor(Math.Log(first / EpochSeconds, 1000)), 0, 3));
        if (time.Scale is null && (first * unit) is not (>= 1e9 and < 1e10))
        {
            string doubt = $"the clock starts at {first}, and {unit:0.#########} s is taken as its unit; state one, as in `time (ms)`.";
            warn(numbers.Problem(numbers.Rows[0].Line, doubt).Message);
        }

        return new TrackClock(numbers, Quantity.Time, time.Index, first, unit, IsWallClock: true);
    }

    public double SecondsAt(int row) => UnitSeconds * (Numbers.Number(row, Column, TrackHeadings.NameOf(Quantity)) - Zero);
}
