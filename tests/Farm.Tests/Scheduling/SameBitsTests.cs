using Microsoft.Extensions.Logging;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;
using RenderFarm.Simulator;
using RenderFarm.Storage;

namespace RenderFarm.Farm.Tests.Scheduling;

public sealed class SameBitsTests
{
    private readonly SchedulerDriver _driver = new();

    private Notice[] Errors =>
        [.. _driver.Decisions.SelectMany(decision => decision.Notices).Where(notice => notice.Level == LogLevel.Error)];

    [Fact]
    public void A_node_whose_probe_differs_is_refused_and_gets_no_work()
    {
        _driver.Submit("job", SchedulerDriver.Plan(5));

        Assert.Contains($"(other-bits, not {SchedulerDriver.Probe})", Join(SchedulerDriver.Engine, "other-bits"));
        Assert.Empty(_driver.Decisions[^1].Orders);
        Assert.Empty(_driver.Scheduler.Nodes(_driver.Now));
    }

    [Fact]
    public void A_node_with_no_probe_is_refused() => Assert.Contains("no hash", Join(SchedulerDriver.Engine, probe: null));

    [Theory]
    [InlineData(1, true)]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(2, false)]
    public void A_late_result_is_an_error_if_it_differs_even_after_its_group_has_been_mixed(int groups, bool differs)
    {
        _driver.Submit("job", SchedulerDriver.Plan(10, groups));
        _driver.Report("sleeper");
        Lease lease = _driver.Held("sleeper")[0].Lease;
        _driver.Pass(10, "other");
        for (int task = 0; task < 8; task++)
        {
            _driver.Finish("other");
        }

        RunProgress progress = _driver.Scheduler.Ledger.ProgressOf(_driver["job"]);
        Assert.Equal((true, groups > 1), (progress.IsDone(lease.Task), progress.OutputsOf(lease.Task) is null));
        BlobId output = SimulatedStore.BlobOf(differs ? "flipped" : new PartId(lease.Task, PartKind.Paths));
        _driver.Report("sleeper", new TaskOutcome(lease, [output], 1));

        Assert.Equal(differs ? 1 : 0, Errors.Length);
        Assert.All(Errors, error => Assert.Contains($"two results of early(0, 0) differ. Node sleeper made {output}", error.Text));
    }

    [Fact]
    public void A_lost_output_that_comes_out_otherwise_the_second_time_is_an_error()
    {
        _driver.Submit("job", SchedulerDriver.Plan(1, reverb: true));
        _driver.Report("a");
        _driver.Finish("a");
        _driver.Finish("a", fault: new Fault(FaultKind.PartLost, "Gone.", _driver.Held("a")[0].Inputs[0]));
        Assert.Empty(Errors);

        _driver.Report("a", new TaskOutcome(_driver.Held("a")[0].Lease, [SimulatedStore.BlobOf(1), SimulatedStore.BlobOf(2)], 1));

        Assert.Contains("two results of early(0, 0) differ", Assert.Single(Errors).Text);
    }

    private string? Join(int engine, string? probe)
    {
        var report = new NodeReport(new NodeProfile(Guid.NewGuid(), "a", 1, engine, probe), [], [], new TaskCounts(), Draining: false);
        string? refusal = _driver.Scheduler.Report(report, _driver.Now);
        _driver.Decide();
        return refusal;
    }
}
