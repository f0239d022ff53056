using Microsoft.Extensions.Logging;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;
using RenderFarm.Simulator;

namespace RenderFarm.Farm.Tests.Simulation;

/// <summary>Checks each decision against an account of what is finished that owes nothing to the ledger's.</summary>
internal sealed class SchedulerInvariants(SimulatedCoordinator coordinator)
{
    private readonly HashSet<(Guid Run, TaskId Task)> _finished = [];

    public void Check(Decision decision)
    {
        decision.Events.ForEach(Track);
        IEnumerable<Lease> started = decision.Orders.Values.SelectMany(orders => orders.Start).Select(start => start.Lease);
        Assert.DoesNotContain(started, lease => _finished.Contains((lease.Run, lease.Task)));
        Assert.DoesNotContain(decision.Notices, notice => notice.Level == LogLevel.Error);
        Assert.InRange(coordinator.OpenAssemblies, 0, 6);
    }

    private void Track(FarmEvent fact)
    {
        Run run = coordinator.Ledger.Find(fact.JobId)!.Run;
        if (fact is TaskFinished finished)
        {
            Assert.True(_finished.Add((run.Id, finished.Task)), $"{finished.Task} of {fact.JobId} was finished twice.");
        }
        else if (fact is TaskUndone { Task: var task })
        {
            // A mix's groups have been thrown away, so they are undone with it.
            IEnumerable<TaskId> groups = task.Kind == TaskKind.Mix ? run.Plan.InputsOf(task).Select(part => part.Task) : [];
            _finished.ExceptWith(groups.Append(task).Select(undone => (run.Id, undone)));
        }
    }
}
