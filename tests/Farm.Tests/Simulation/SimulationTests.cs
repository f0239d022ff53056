using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Farm.Tests.Scheduling;

namespace RenderFarm.Farm.Tests.Simulation;

public sealed class SimulationTests
{
    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 200)]
    [InlineData(3, 100)]
    [InlineData(4, 40)]
    [InlineData(5, 40)]
    [InlineData(6, 10)]
    public void Every_job_gets_its_exact_result_whatever_goes_wrong(int seed, int nodes)
    {
        var random = new Random(seed);
        SimulatedFarm farm = FarmOf(seed, nodes);
        farm.MessageLoss = 0.05;
        for (int job = 0; job < nodes; job++)
        {
            farm.Submit($"job-{job}", SchedulerDriver.Plan(random.Next(1, 16), groups: random.Next(1, 6), reverb: random.Next(4) > 0), random.Next(3));
        }

        while (farm.Seconds < 90)
        {
            farm.Step();
            if (random.Next(5) == 0)
            {
                farm.CauseTrouble();
            }
        }

        farm.ResumeAll();
        RunToTheEnd(farm);

        Assert.Superset(new HashSet<string> { "kill", "freeze", "lost blobs", "coordinator crash" }, farm.Faults.Keys.ToHashSet());
        Assert.Equal(nodes, farm.Scheduler.Ledger.Jobs.Count);
    }

    [Fact]
    public void Without_faults_hundreds_of_nodes_run_each_task_once()
    {
        SimulatedFarm farm = FarmOf(seed: 7, nodes: 300);
        farm.Submit("job", SchedulerDriver.Plan(60, groups: 100, reverb: true));

        RunToTheEnd(farm);

        Assert.Equal(60 * 102, farm.TasksRun);
    }

    private static SimulatedFarm FarmOf(int seed, int nodes)
    {
        var farm = new SimulatedFarm(seed);
        for (int node = 0; node < nodes; node++)
        {
            farm.AddNode();
        }

        return farm;
    }

    private static void RunToTheEnd(SimulatedFarm farm)
    {
        while (farm.Scheduler.Ledger.UnfinishedRuns.Count > 0)
        {
            Assert.True(farm.Seconds < 1000, "The farm is stuck.");
            farm.Step();
        }

        foreach (Job job in farm.Scheduler.Ledger.Jobs)
        {
            Assert.True(job.State == JobState.Done, job.Error);
            Assert.Equal(SimulatedStore.ExpectedResult(job.Spec.Scene, job.Run.Plan), job.Result!.Sha256);
        }
    }
}
