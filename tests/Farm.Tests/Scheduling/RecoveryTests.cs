using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Farm.Tests.Scheduling;

public sealed class RecoveryTests
{
    private static readonly Fault Broken = new(FaultKind.Error, "It broke.");

    private readonly Desk _desk = new();

    [Fact]
    public void A_silent_nodes_tasks_are_back_in_the_queue_within_15_seconds()
    {
        _desk.Submit("job", Desk.Plan(100));
        _desk.Report("silent");
        _desk.Report("busy");
        TaskId[] lost = TasksOf("silent");

        _desk.Pass(15, "busy");
        _desk.Finish("busy");
        _desk.Finish("busy");

        Assert.Equal(lost, TasksOf("busy"));
        Assert.Equal(["busy"], _desk.Scheduler.Nodes(_desk.Now).Select(node => node.Address));
    }

    [Fact]
    public void A_coordinator_that_was_frozen_does_not_blame_its_nodes()
    {
        _desk.Report("a");
        _desk.Pass(1, "a");

        _desk.Scheduler.Tick(_desk.Now.AddMinutes(1));

        Assert.Single(_desk.Scheduler.Nodes(_desk.Now));
    }

    [Fact]
    public void A_new_coordinator_adopts_the_tasks_that_are_running()
    {
        _desk.Submit("job", Desk.Plan(100));
        _desk.Report("a");
        _desk.Finish("a");
        Assignment[] running = [.. _desk.Held("a")];

        _desk.ReplaceCoordinator();
        _desk.Report("a");
        _desk.Report("b");

        Assert.Equal(running, _desk.Held("a"));
        Assert.Equal([3, 4], TasksOf("b").Select(task => task.Segment));
    }

    [Fact]
    public void The_first_copy_of_a_straggling_task_to_finish_counts_once()
    {
        _desk.Submit("job", Desk.Plan(3));
        _desk.Report("slow");
        _desk.Report("fast");
        _desk.Finish("fast", seconds: 1);
        _desk.Pass(2, "slow", "fast");
        Assert.Empty(_desk.Held("fast"));

        _desk.Pass(2, "slow", "fast");
        Assignment copy = _desk.Finish("fast");
        Assert.DoesNotContain(copy.Lease.Task, TasksOf("slow"));
        _desk.Report("slow", new TaskOutcome(copy.Lease with { Id = 1 }, [Desk.Blob("late")], 5));

        Assert.Equal(2, _desk.Scheduler.StatusOf(_desk["job"]).TasksDone);
        Assert.Empty(_desk.Decisions[^1].Events);
    }

    [Fact]
    public void A_straggler_is_not_given_the_reverb_chain_again()
    {
        _desk.Submit("job", Desk.Plan(1, reverb: true));
        _desk.Report("slow");
        _desk.Pass(7, "slow", "fast");

        _desk.Finish("fast");

        Assert.Empty(_desk.Held("slow"));
        Assert.Equal([new TaskId(TaskKind.Late, 0)], TasksOf("fast"));
    }

    [Fact]
    public void A_stuck_task_is_copied_even_when_no_node_is_idle()
    {
        _desk.Submit("job", Desk.Plan(10_000));
        _desk.Report("stuck");
        _desk.Report("busy");
        List<TaskId> finished = [];

        for (int second = 0; second < 70; second++)
        {
            _desk.Pass(1, "stuck", "busy");
            finished.Add(_desk.Finish("busy").Lease.Task);
        }

        Assert.Contains(new TaskId(TaskKind.Early, 0), finished);
    }

    [Fact]
    public void A_repeated_report_of_a_failure_counts_once()
    {
        _desk.Submit("job", Desk.Plan(1));
        _desk.Report("a");
        var failure = new TaskOutcome(_desk.Held("a")[0].Lease, [], 0, Broken);

        for (int repeat = 0; repeat < 5; repeat++)
        {
            _desk.Report("a", failure);
        }

        Assert.Equal(JobState.Running, _desk["job"].State);
        Assert.Equal(1, _desk.Scheduler.Nodes(_desk.Now)[0].TasksFailed);
    }

    [Fact]
    public void Jobs_that_fail_everywhere_bench_no_node()
    {
        _desk.Report("only");
        for (int job = 0; job < 10; job++)
        {
            _desk.Submit($"bad-{job}", Desk.Plan(1));
            for (int attempt = 0; attempt < Policy.AttemptsPerTask; attempt++)
            {
                _desk.Pass(1, "only");
                _desk.Finish("only", fault: Broken);
            }

            Assert.Equal("early(0, 0) failed 3 times on 1 node(s), last on only: It broke.", _desk[$"bad-{job}"].Error);
        }

        Assert.Equal(NodeState.Active, _desk.Scheduler.Nodes(_desk.Now)[0].State);
    }

    [Fact]
    public void A_benched_node_gets_one_task_when_its_time_is_up()
    {
        _desk.Submit("job", Desk.Plan(10_000));
        _desk.Report("bad");
        _desk.Report("good");
        for (int round = 0; round < 10; round++)
        {
            if (_desk.Held("bad").Count > 0)
            {
                _desk.Finish("bad", fault: Broken);
            }

            _desk.Finish("good");
            _desk.Pass(0.5, "bad", "good");
        }

        Assert.Equal(NodeState.Suspended, _desk.Scheduler.Nodes(_desk.Now)[0].State);
        _desk.Pass(Policy.Suspension.TotalSeconds - 10, "bad", "good");
        Assert.Empty(_desk.Held("bad"));
        _desk.Pass(10, "bad", "good");
        Assert.Single(_desk.Held("bad"));
    }

    [Fact]
    public void A_task_that_kills_every_node_fails_its_job()
    {
        _desk.Submit("job", Desk.Plan(2));

        for (int victim = 0; victim < Policy.NodesLostPerTask; victim++)
        {
            Assert.False(_desk["job"].HasEnded);
            _desk.Report($"node-{victim}");
            _desk.Pass(10);
        }

        Assert.Contains("10 nodes died while running early(0, 0)", _desk["job"].Error);
    }

    [Fact]
    public void A_store_that_keeps_losing_a_part_fails_the_job()
    {
        _desk.Submit("job", Desk.Plan(1, reverb: true));
        _desk.Report("a");

        for (int loss = 0; loss < Policy.LossesPerTask; loss++)
        {
            Assert.Equal(TaskKind.Early, _desk.Finish("a").Lease.Task.Kind);
            _desk.Finish("a", fault: new Fault(FaultKind.PartLost, "Gone.", _desk.Held("a")[0].Inputs[0]));
        }

        Assert.Contains("check its disk", _desk["job"].Error);
    }

    private TaskId[] TasksOf(string node) => [.. _desk.Held(node).Select(assignment => assignment.Lease.Task)];
}
