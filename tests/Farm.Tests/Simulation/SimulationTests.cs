using CsCheck;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Farm.Tests.Scheduling;
using RenderFarm.Jobs;
using RenderFarm.Simulator;

namespace RenderFarm.Farm.Tests.Simulation;

public sealed class SimulationTests
{
    private const double LimitSeconds = 2000;

    private static readonly FarmModel Model = new()
    {
        TaskSeconds = kind => kind == TaskKind.Early ? 2 : 0.1,
        TaskSpread = 0.25,
        OneWaySeconds = 0.01,
        AppendSeconds = 0.05,
        JournalSeconds = 0.001,
    };

    private static readonly Gen<(JobPlan Plan, int Priority)> AnyJob = Gen.Select(
        Gen.Int[1, 15], Gen.Int[1, 5], Gen.Int[0, 3], Gen.Int[0, 2],
        (segments, groups, reverb, priority) => (SchedulerDriver.Plan(segments, groups, reverb > 0), priority));

    [Theory]
    [InlineData(1, 20, 20)]
    [InlineData(100, 300, 3)]
    public void Every_job_gets_its_exact_result_whatever_goes_wrong(int minSize, int maxSize, int cases)
    {
        HashSet<IncidentKind> seen = [];
        int crashes = 0;
        var scenarios = Gen.Select(Gen.Int[minSize, maxSize], AnyJob.Array[minSize, maxSize], Incident.Any.Array[0, 200], Gen.Int);

        scenarios.Holds(cases, scenario =>
        {
            (int nodes, (JobPlan Plan, int Priority)[] jobs, Incident[] incidents, int seed) = scenario;
            SimulatedFarm farm = CheckedFarm(Model with { MessageFaults = 0.05 }, nodes, seed);
            foreach ((int number, (JobPlan plan, int priority)) in jobs.Index())
            {
                farm.Submit($"job-{number}", plan, priority);
            }

            Array.ForEach(incidents, incident => farm.Time.At(incident.Seconds, () => incident.Inject(farm)));
            farm.Time.RunUntil(() => farm.Time.Seconds > Incident.LastSeconds);

            // A request can be lost in a crash, so it is repeated, as a client's is.
            farm.Time.Every(seconds: 10, () => ResumeAll(farm));
            farm.RunToTheEnd(LimitSeconds);

            Assert.Equal(jobs.Length, farm.Coordinator.Ledger.Jobs.Count);
            seen.UnionWith(incidents.Select(incident => incident.Kind));
            crashes += farm.Coordinator.Crashes;
        });

        Assert.Equal(Enum.GetValues<IncidentKind>(), seen.Order());
        Assert.NotEqual(0, crashes);
    }

    [Fact]
    public void Without_faults_hundreds_of_nodes_run_each_task_once()
    {
        SimulatedFarm farm = CheckedFarm(Model, nodes: 300, seed: 7);
        farm.Submit("job", SchedulerDriver.Plan(60, groups: 100, reverb: true));

        farm.RunToTheEnd(LimitSeconds);

        Assert.Equal(60 * 102, farm.Store.TasksRun);
    }

    [Fact]
    public void A_farm_that_is_stuck_would_be_noticed()
    {
        SimulatedFarm farm = CheckedFarm(Model, nodes: 0, seed: 1);
        farm.Submit("job", SchedulerDriver.Plan(1));

        Assert.Contains("job is Queued", Assert.Throws<InvalidOperationException>(() => farm.RunToTheEnd(limitSeconds: 10)).Message);
    }

    private static SimulatedFarm CheckedFarm(FarmModel model, int nodes, int seed)
    {
        var farm = new SimulatedFarm(model, nodes, seed);
        farm.Coordinator.Committed += new SchedulerInvariants(farm.Coordinator).Check;
        return farm;
    }

    private static void ResumeAll(SimulatedFarm farm)
    {
        foreach (Job job in farm.Coordinator.Ledger.Jobs.Where(job => job.State == JobState.Paused).ToList())
        {
            farm.Coordinator.Request(commands => commands.Control(job.Id, JobAction.Resume, farm.Time.Now));
        }
    }
}
