using System.Diagnostics.Metrics;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Jobs;
using RenderFarm.Shared.Hosting;

namespace RenderFarm.Coordinator.Monitoring;

/// <summary>The whole farm's metrics. Only the coordinator in charge has any to give, so a sum over coordinators is right.</summary>
internal sealed class FarmMetrics
{
    private readonly Meter _meter;
    private readonly Counter<long> _tasks;
    private readonly Histogram<double> _taskSeconds;
    private readonly Counter<double> _audioSeconds;
    private volatile Reading? _reading;

    public FarmMetrics(Meter meter)
    {
        _meter = meter;
        _tasks = meter.CreateCounter<long>("renderfarm.tasks", description: "Attempts at tasks, by how they ended.");
        _taskSeconds = meter.CreateHistogram(
            "renderfarm.task.duration", "s", "Time spent rendering a task, without transfers.", tags: null, Telemetry.TaskSeconds);
        _audioSeconds = meter.CreateCounter<double>("renderfarm.audio.rendered", "s", "Audio whose paths have been rendered.");

        meter.CreateObservableGauge("renderfarm.in_charge", () => _reading is null ? 0 : 1, description: "1 on the coordinator in charge.");
        Gauge("renderfarm.tasks.queued", "Tasks of queued and running jobs that no node has.", now => [new(now.Load.TasksQueued)]);
        Gauge("renderfarm.tasks.running", "Copies of tasks that nodes hold.", now => [new(now.Load.TasksRunning)]);
        Gauge("renderfarm.threads", "Render threads on all nodes.", now => [new(now.Load.Threads)]);
        Gauge("renderfarm.jobs", "Jobs on record.", now => ByState<JobState>(state => now.Load.Jobs[state]));
        Gauge("renderfarm.nodes", "Processes that render.",
            now => ByState<NodeState>(state => now.Nodes.Count(node => node.State == state)));

        // A series that first appears with a count of 1 hides that first event from a rate.
        _audioSeconds.Add(0);
        foreach (TaskKind kind in Enum.GetValues<TaskKind>())
        {
            Array.ForEach(Enum.GetValues<AttemptOutcome>(),
                outcome => _tasks.Add(0, Telemetry.Label("kind", kind), Telemetry.Label("outcome", outcome)));
        }
    }

    public void Show(FarmLoad load, IReadOnlyList<NodeStatus> nodes) => _reading = new Reading(load, nodes);

    /// <summary>For when this coordinator is no longer in charge.</summary>
    public void Withdraw() => _reading = null;

    public void Count(Attempt attempt)
    {
        KeyValuePair<string, object?> kind = Telemetry.Label("kind", attempt.Task.Kind);
        _tasks.Add(1, kind, Telemetry.Label("outcome", attempt.Outcome));
        _audioSeconds.Add(attempt.AudioSeconds);
        if (attempt.Outcome == AttemptOutcome.Done)
        {
            _taskSeconds.Record(attempt.Seconds, kind);
        }
    }

    private static IEnumerable<Measurement<long>> ByState<TState>(Func<TState, int> count)
        where TState : struct, Enum =>
            Enum.GetValues<TState>().Select(state => new Measurement<long>(count(state), Telemetry.Label("state", state)));

    private void Gauge(string name, string description, Func<Reading, IEnumerable<Measurement<long>>> read) =>
        _meter.CreateObservableGauge(name, () => _reading is { } reading ? read(reading) : [], description: description);

    private sealed record Reading(FarmLoad Load, IReadOnlyList<NodeStatus> Nodes);
}
