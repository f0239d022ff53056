namespace RenderFarm.Simulator;

/// <summary>Messages from one member to another. They may be lost, repeated or late, but keep their order, as Akka's do.</summary>
internal sealed class SimulatedLink(Timeline time, FarmModel model, Random random)
{
    private const double MaxDelaySeconds = 2;

    private double _lastArrival;

    public void Send(Action deliver)
    {
        if (GoesWrong())
        {
            return;
        }

        Schedule(deliver);
        if (GoesWrong())
        {
            Schedule(deliver);
        }
    }

    private bool GoesWrong() => random.NextDouble() < model.MessageFaults;

    private void Schedule(Action deliver)
    {
        double delay = GoesWrong() ? MaxDelaySeconds * random.NextDouble() : 0;
        _lastArrival = Math.Max(_lastArrival, time.Seconds + model.OneWaySeconds + delay);
        time.At(_lastArrival, deliver);
    }
}
