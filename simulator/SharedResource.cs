namespace RenderFarm.Simulator;

/// <summary>A link or a set of cores that its users share evenly, as connections and threads do. None gets more than one unit.</summary>
internal sealed class SharedResource(Timeline time, int units = 1)
{
    // Every user is served at the same rate, so one running total of service tells when each is done.
    private readonly PriorityQueue<Action, double> _doneAtService = new();
    private double _serviceSeconds;
    private double _updatedAt;
    private long _forecasts;

    /// <summary>For how long all units would have been busy with the work so far.</summary>
    public double BusySeconds { get; private set; }

    private double Rate => Math.Min(1, (double)units / _doneAtService.Count);

    /// <param name="seconds">What it would take with no other user.</param>
    public Step Use(double seconds) => done =>
    {
        CatchUp();
        _doneAtService.Enqueue(done, _serviceSeconds + seconds);
        Forecast();
    };

    private void CatchUp()
    {
        double served = (time.Seconds - _updatedAt) * Rate;
        _serviceSeconds += served;
        BusySeconds += served * _doneAtService.Count / units;
        _updatedAt = time.Seconds;
    }

    private void Forecast()
    {
        _forecasts++;
        long forecast = _forecasts;
        if (_doneAtService.TryPeek(out _, out double next))
        {
            time.After(Math.Max(0, next - _serviceSeconds) / Rate, () => ReleaseFirst(forecast));
        }
    }

    private void ReleaseFirst(long forecast)
    {
        if (forecast == _forecasts)
        {
            CatchUp();
            Action done = _doneAtService.Dequeue();
            Forecast();
            done();
        }
    }
}
