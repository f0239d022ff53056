using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;
using RenderFarm.Storage;

namespace RenderFarm.Coordinator.Scheduling;

// What nodes, assembly and the clock have to say.
internal sealed partial class Scheduler
{
    private DateTimeOffset? _lastTick;

    /// <returns>Why the node is refused, or null.</returns>
    public string? Report(NodeReport report, DateTimeOffset now)
    {
        if (report.Node.Engine != _engine)
        {
            return $"The node at {report.Node.Address} has engine version {report.Node.Engine} and the farm has {_engine}, so its "
                + "samples would differ. Run the same release of RenderFarm on every member.";
        }

        if (report is { Draining: true, Held: [], Outcomes: [] })
        {
            if (_dispatcher.FindNode(report.Node.Id) is { } drained)
            {
                Dismiss(drained, new Notice($"Node {drained.Address} has drained and left."), hasDrained: true);
            }

            return null;
        }

        Node node = _dispatcher.FindNode(report.Node.Id) ?? Welcome(report);
        (node.LastReport, node.LastHeard) = (report, now);
        foreach (TaskOutcome outcome in report.Outcomes)
        {
            Settle(node, outcome, now);
        }

        foreach (Lease lease in report.Held)
        {
            _dispatcher.Adopt(node, lease, now);
        }

        _dispatcher.Acknowledge(node, report.Outcomes.Select(outcome => outcome.Lease.Id));
        if (report.Draining)
        {
            _dispatcher.Revoke(node.Grants.Values.ExceptBy(report.Held.Select(lease => lease.Id), grant => grant.Id));
        }

        return null;
    }

    public void Assembled(AssemblyOutcome outcome, DateTimeOffset now)
    {
        if (_assemblies.StepEnded(outcome) is not { } run)
        {
            return;
        }

        if (outcome.Result is { } result)
        {
            Record(new JobFinished(run.JobId, result, now));
        }
        else if (outcome.Fault is { Kind: FaultKind.PartLost, Blob: { } blob })
        {
            Recompute(run, blob, run.Plan.AssemblyInputsOf(outcome.NextSegment), now);
        }
        else if (outcome.Fault is { } fault)
        {
            Record(Failure(run, fault, "Assembling the output failed", now));
        }
    }

    /// <summary>To be called a few times a second.</summary>
    public void Tick(DateTimeOffset now)
    {
        // After a gap it is the coordinator that has been away, and the nodes' silence means nothing.
        bool wasAway = now - _lastTick > Policy.NodeSilence / 2;
        _lastTick = now;
        foreach (Node node in _dispatcher.Nodes.ToList())
        {
            node.LastHeard = wasAway ? now : node.LastHeard;
            if (now - node.LastHeard > Policy.NodeSilence)
            {
                Lose(node, now);
            }
        }

        _dispatcher.CopyStragglers(now);
        foreach (Job job in Ledger.Jobs.Where(job => now - job.EndedAt >= _retention).ToList())
        {
            Record(new JobDeleted(job.Id));
        }
    }

    private static JobFailed Failure(ActiveRun run, Fault fault, string context, DateTimeOffset now) => fault.Kind switch
    {
        FaultKind.StoreFull => new(run.JobId, $"{fault.Message} Make room, then retry the job.", now, ProblemCodes.StoreFull),
        FaultKind.InputLost =>
            new(run.JobId, $"{fault.Message} Submit the scene again, which uploads it.", now, ProblemCodes.InputsMissing),
        _ => new(run.JobId, $"{context}: {fault.Message}", now),
    };

    private void Note(Grant grant, AttemptOutcome outcome, string? error = null) =>
        _decision.Attempts.Add(new Attempt(Ledger.Find(grant.Run.JobId)!, grant.Task, outcome, grant.Node.Address, Error: error));

    private Node Welcome(NodeReport report)
    {
        // An address has one process at a time, so the one that had it before is gone.
        foreach (Node former in _dispatcher.Nodes.Where(node => node.Address == report.Node.Address).ToList())
        {
            Dismiss(former, new Notice($"Node {former.Address} has restarted."));
        }

        var node = new Node(report);
        _dispatcher.Add(node);
        _decision.Notices.Add(new Notice($"Node {node.Address} joined with {report.Node.Threads} thread(s)."));
        return node;
    }

    private void Dismiss(Node node, Notice notice, bool hasDrained = false)
    {
        // What a draining node holds at the end, it has handed back.
        foreach (Grant grant in node.Grants.Values.Where(_ => !hasDrained))
        {
            Note(grant, AttemptOutcome.NodeLost);
        }

        _dispatcher.Remove(node);
        _decision.Departed.Add(node.Id);
        _decision.Notices.Add(notice);
    }

    private void Lose(Node node, DateTimeOffset now)
    {
        Grant[] grants = [.. node.Grants.Values];
        Dismiss(
            node, new Notice($"Node {node.Address} has fallen silent; {grants.Length} task(s) go back into the queue.", IsTrouble: true));
        foreach ((_, ActiveRun run, TaskId task, _, _) in grants)
        {
            if (++run.HistoryOf(task).NodesLost >= Policy.NodesLostPerTask && _dispatcher.FindRun(run.Run.Id) is not null)
            {
                string error =
                    $"{Policy.NodesLostPerTask} nodes died while running {task}. If they ran out of memory, try a shorter --segment.";
                Record(new JobFailed(run.JobId, error, now));
            }
        }
    }

    /// <summary>
    /// A result counts whenever the task still needs one, whoever holds the lease by now. A failure counts only under
    /// a lease that stands, which is what keeps it from counting twice.
    /// </summary>
    private void Settle(Node node, TaskOutcome outcome, DateTimeOffset now)
    {
        Grant? grant = node.Grants.GetValueOrDefault(outcome.Lease.Id);
        if (grant is not null)
        {
            foreach (Grant earlier in grant.Run.CopiesOf(grant.Task).TakeWhile(copy => copy != grant && outcome.Fault is null))
            {
                earlier.Node.WasOvertaken = true;
                Note(earlier, AttemptOutcome.Overtaken);
            }

            _dispatcher.Revoke([grant]);
        }

        if (Ledger.FindUnfinished(outcome.Lease.Run) is not { } job)
        {
            _decision.Garbage.Add(BlobScope.Parts(outcome.Lease.Run));
        }
        else if (outcome.Fault is null)
        {
            Succeed(node, job, outcome, now);
        }
        else if (grant is not null)
        {
            Fail(grant, outcome.Fault, now);
        }
    }

    private void Succeed(Node node, Job job, TaskOutcome outcome, DateTimeOffset now)
    {
        TaskId task = outcome.Lease.Task;
        RunProgress progress = Ledger.ProgressOf(job);
        node.Succeeded();
        if (!progress.IsDone(task))
        {
            MarkStarted(job.Id, now);
            _decision.Attempts.Add(new Attempt(job, task, AttemptOutcome.Done, node.Address, node.Id, outcome.Seconds));
            Record(new TaskFinished(job.Id, task, outcome.Outputs));
            if (_dispatcher.FindRun(job.Run.Id) is { } run)
            {
                run.Measured(task.Kind, outcome.Seconds);
                StrikeThoseWhoFailed(run, task, now);
            }
        }

        if (task.Kind != TaskKind.Late && progress.IsDone(new TaskId(TaskKind.Mix, task.Segment)))
        {
            _decision.Garbage.Add(BlobScope.GroupParts(job.Run.Id, task.Segment));
        }
    }

    private void StrikeThoseWhoFailed(ActiveRun run, TaskId task, DateTimeOffset now)
    {
        foreach (Node node in run.NodesThatFailed(task).Distinct().Select(_dispatcher.FindNode).OfType<Node>())
        {
            if (node.Strike(now))
            {
                string text =
                    $"Node {node.Address} fails tasks that others finish, and gets no work for {Policy.Bench.TotalMinutes} minutes.";
                _decision.Notices.Add(new Notice(text, IsTrouble: true));
            }
        }
    }

    private void Fail(Grant grant, Fault fault, DateTimeOffset now)
    {
        (_, ActiveRun run, TaskId task, Node node, _) = grant;
        if (fault is { Kind: FaultKind.PartLost, Blob: { } blob })
        {
            Recompute(run, blob, run.Plan.InputsOf(task), now);
            return;
        }

        Note(grant, AttemptOutcome.Failed, fault.Message);
        if (fault.Kind == FaultKind.Error)
        {
            node.Failed(fault.Message, now);
            run.HistoryOf(task).FailedOn.Add(node.Id);
            _decision.Notices.Add(new Notice($"Job {run.JobId}: {task} failed on {node.Address}: {fault.Message}", IsTrouble: true));
            if (run.NodesThatFailed(task).Count < Policy.AttemptsPerTask)
            {
                return;
            }
        }

        int nodes = run.NodesThatFailed(task).Distinct().Count();
        string context = $"{task} failed {Policy.AttemptsPerTask} times on {nodes} node(s), last on {node.Address}";
        Record(Failure(run, fault, context, now));
    }

    /// <summary>Undoes the tasks that made a lost blob. If their own inputs are gone too, they will find that out.</summary>
    private void Recompute(ActiveRun run, BlobId blob, IReadOnlyList<PartId> needed, DateTimeOffset now)
    {
        foreach (TaskId maker in run.Progress.MakersOf(blob, needed))
        {
            if (++run.HistoryOf(maker).OutputsLost >= Policy.LossesPerTask)
            {
                Record(
                    new JobFailed(run.JobId, $"The store lost the output of {maker} {Policy.LossesPerTask} times; check its disk.", now));
                return;
            }

            _decision.Notices.Add(
                new Notice($"Job {run.JobId}: an output of {maker} is missing or corrupt, so it runs again.", IsTrouble: true));
            _decision.Attempts.Add(new Attempt(Ledger.Find(run.JobId)!, maker, AttemptOutcome.OutputLost));
            Record(new TaskUndone(run.JobId, maker));
        }
    }
}
