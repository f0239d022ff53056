using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;
using RenderFarm.Storage;

namespace RenderFarm.Farm.Tests.Scheduling;

public sealed class SharingTests
{
    private readonly Desk _desk = new();

    [Fact]
    public void A_higher_priority_goes_first()
    {
        _desk.Submit("low", Desk.Plan(100), priority: -1);
        _desk.Submit("normal", Desk.Plan(10));
        _desk.Submit("high", Desk.Plan(10), priority: 5);
        _desk.Report("a");

        Assert.Equal([.. Enumerable.Repeat("high", 10), .. Enumerable.Repeat("normal", 10), "low"], Work(21));
    }

    [Fact]
    public void A_small_job_is_not_stuck_behind_large_ones()
    {
        _desk.Submit("large-1", Desk.Plan(100_000));
        _desk.Submit("large-2", Desk.Plan(100_000));
        _desk.Report("a");
        Work(50);

        _desk.Submit("small", Desk.Plan(4));

        Assert.Equal(4, Work(12).Count(job => job == "small"));
    }

    [Fact]
    public void Equals_share_thread_time_however_their_work_is_cut()
    {
        _desk.Submit("coarse", Desk.Plan(100_000));
        _desk.Submit("fine", Desk.Plan(100_000));
        _desk.Report("a");
        Dictionary<string, double> used = new() { ["coarse"] = 0, ["fine"] = 0 };

        while (used.Values.Sum() < 2000)
        {
            string job = _desk.JobOf(_desk.Held("a")[0]);
            double seconds = job == "coarse" ? 10 : 0.25;
            _desk.Finish("a", seconds);
            used[job] += seconds;
        }

        Assert.InRange(used["coarse"] / used["fine"], 0.9, 1.1);
    }

    [Fact]
    public void Short_jobs_go_through_in_order_and_do_not_starve_a_long_one()
    {
        _desk.Submit("long", Desk.Plan(100_000));
        _desk.Report("a");
        List<string> order = [];

        for (int i = 0; i < 200; i++)
        {
            _desk.Submit($"short-{i:000}", Desk.Plan(3));
            order.AddRange(Work(3));
        }

        string[] shorts = [.. order.Where(job => job != "long")];
        Assert.Equal(shorts.Order(StringComparer.Ordinal), shorts);
        Assert.Contains("long", order[^200..]);
    }

    [Fact]
    public void The_reverb_chain_goes_before_early_work()
    {
        _desk.Submit("job", Desk.Plan(100, reverb: true));
        _desk.Report("a");

        _desk.Finish("a");

        Assert.Equal(new TaskId(TaskKind.Late, 0), _desk.Held("a")[^1].Lease.Task);
    }

    [Fact]
    public void A_mixed_segment_keeps_one_entry_and_none_of_its_groups_parts()
    {
        _desk.Submit("job", Desk.Plan(1, groups: 50));
        _desk.Report("a");

        Work(51);

        RunProgress progress = _desk.Scheduler.Ledger.ProgressOf(_desk["job"]);
        Assert.Equal((51, 1), (progress.TasksDone, progress.Entries));
        Assert.Equal([BlobScope.GroupParts(_desk["job"].Run.Id, 0)], _desk.Decisions.SelectMany(decision => decision.Garbage));
    }

    [Fact]
    public void Pausing_and_cancelling_revoke_work_in_the_same_decision()
    {
        _desk.Submit("job", Desk.Plan(100));
        _desk.Report("a");
        _desk.Finish("a");

        Assert.Null(_desk.Control("job", JobAction.Pause));
        Assert.Empty(_desk.Held("a"));
        Assert.Empty(_desk.Decisions[^1].Garbage);

        Assert.Null(_desk.Control("job", JobAction.Resume));
        Assert.Equal([1, 2], _desk.Held("a").Select(assignment => assignment.Lease.Task.Segment));

        Assert.Null(_desk.Control("job", JobAction.Cancel));
        Assert.Empty(_desk.Held("a"));
        Assert.Equal([BlobScope.Parts(_desk["job"].Run.Id)], _desk.Decisions[^1].Garbage);
        Assert.Null(_desk.Control("job", JobAction.Cancel));
        Assert.Equal(ProblemCodes.WrongState, _desk.Control("job", JobAction.Resume)?.Code);
    }

    [Fact]
    public void A_submission_can_be_repeated_but_its_id_not_reused()
    {
        _desk.Submit("job", Desk.Plan(5));
        Job first = _desk["job"];

        _desk.Submit("job", Desk.Plan(5));
        Refusal? other = _desk.Scheduler.Commands.Submit("job", first.Spec with { Scene = Desk.Blob("other") }, first.Run, _desk.Now);

        Assert.Equal([first], _desk.Scheduler.Ledger.Jobs);
        Assert.Equal(ProblemCodes.WrongState, other?.Code);
    }

    [Fact]
    public void A_result_from_before_a_retry_does_not_count()
    {
        _desk.Submit("job", Desk.Plan(5));
        _desk.Report("a");
        Lease stale = _desk.Held("a")[0].Lease;
        _desk.Control("job", JobAction.Cancel);
        _desk.Scheduler.Commands.Restart(_desk["job"], _desk["job"].Run with { Id = Guid.NewGuid() });

        _desk.Report("a", new TaskOutcome(stale, [Desk.Blob("stale")], 1));

        Assert.Equal(0, _desk.Scheduler.StatusOf(_desk["job"]).TasksDone);
        Assert.Contains(BlobScope.Parts(stale.Run), _desk.Decisions[^1].Garbage);
    }

    [Fact]
    public void An_ended_job_and_its_result_go_after_the_retention()
    {
        _desk.Submit("ended", Desk.Plan(5));
        _desk.Submit("waiting", Desk.Plan(5));
        _desk.Control("ended", JobAction.Cancel);
        Guid run = _desk["ended"].Run.Id;

        _desk.Pass(Desk.Retention.TotalSeconds - 1);
        Assert.Equal(2, _desk.Scheduler.Ledger.Jobs.Count);
        _desk.Pass(1);

        Assert.Equal(["waiting"], _desk.Scheduler.Ledger.Jobs.Select(job => job.Id));
        Assert.Contains(BlobScope.Result(run), _desk.Decisions[^1].Garbage);
    }

    [Fact]
    public void Parts_of_two_engines_are_never_joined()
    {
        _desk.Submit("job", Desk.Plan(5));
        _desk.Report("a");
        _desk.Finish("a");

        _desk.ReplaceCoordinator(Desk.Engine + 1);
        _desk.Decide();
        Assert.Empty(_desk.Decisions[^1].AssemblySteps);
        Job outdated = Assert.Single(_desk.Scheduler.Outdated);
        _desk.Scheduler.Commands.Restart(outdated, new Run(Guid.NewGuid(), Desk.Plan(7), Desk.Engine + 1));

        JobStatus status = _desk.Scheduler.StatusOf(_desk["job"]);
        Assert.Equal((JobState.Queued, 0, 7), (status.State, status.TasksDone, status.TasksTotal));
        Assert.Empty(_desk.Scheduler.Outdated);
    }

    private string[] Work(int tasks) => [.. Enumerable.Range(0, tasks).Select(_ => _desk.JobOf(_desk.Finish("a")))];
}
