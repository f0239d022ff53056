using System.Diagnostics.Metrics;
using RenderFarm.Client.Contracts;
using RenderFarm.RenderNode.Work;
using RenderFarm.Shared.Hosting;
using RenderFarm.Shared.Messages;
using RenderFarm.Storage.Caching;

namespace RenderFarm.RenderNode;

/// <summary>What a node knows of itself. The coordinator in charge has the figures for the whole farm.</summary>
internal static class NodeMetrics
{
    public static void Publish(Meter meter, int threads, TaskTracker tasks, TaskRunner runner, BlobCache cache)
    {
        meter.CreateObservableGauge("renderfarm.node.threads", () => threads, description: "Render threads.");
        meter.CreateObservableCounter("renderfarm.node.busy", () => runner.BusySeconds, "s", "Time that the render threads have worked.");
        meter.CreateObservableGauge(
            "renderfarm.node.tasks.held", () => tasks.Backlog.Held, description: "Tasks waiting or running here.");
        meter.CreateObservableGauge("renderfarm.node.cache", () => cache.Bytes, "By", "Blobs kept on disk.");
        Counter<long> ended = meter.CreateCounter<long>("renderfarm.node.tasks", description: "Tasks that have ended here.");
        Histogram<double> seconds = meter.CreateHistogram(
            "renderfarm.node.task.duration", "s", "Time spent rendering a task, without transfers.", tags: null, Telemetry.TaskSeconds);
        tasks.Ended += Count;

        void Count(TaskOutcome outcome)
        {
            KeyValuePair<string, object?> kind = Telemetry.Label("kind", outcome.Lease.Task.Kind);
            ended.Add(1, kind, Telemetry.Label("outcome", outcome.Fault is null ? AttemptOutcome.Done : AttemptOutcome.Failed));
            if (outcome.Fault is null)
            {
                seconds.Record(outcome.Seconds, kind);
            }
        }
    }
}
