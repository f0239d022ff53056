using CsCheck;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Simulator;

namespace RenderFarm.Farm.Tests.Simulation;

internal enum IncidentKind
{
    Snapshot,
    Kill,
    Freeze,
    Drain,
    SlowNode,
    BrokenNode,
    PauseOrResume,
    LostBlobs,
    ManyNodesDie,
    CoordinatorCrash,
}

/// <summary>Something that goes wrong on a simulated farm.</summary>
/// <param name="Choice">Picks the node or job that it hits, and how long it lasts.</param>
internal sealed record Incident(double Seconds, IncidentKind Kind, int Choice)
{
    public const double LastSeconds = 90;

    private static readonly Gen<IncidentKind> Kinds = Gen.Int[0, 99].Select(percent => percent switch
    {
        < 5 => IncidentKind.Snapshot,
        < 30 => IncidentKind.Kill,
        < 55 => IncidentKind.Freeze,
        < 65 => IncidentKind.Drain,
        < 75 => IncidentKind.SlowNode,
        < 78 => IncidentKind.BrokenNode,
        < 88 => IncidentKind.PauseOrResume,
        < 94 => IncidentKind.LostBlobs,
        < 96 => IncidentKind.ManyNodesDie,
        _ => IncidentKind.CoordinatorCrash,
    });

    public static Gen<Incident> Any { get; } =
        Gen.Select(Property.Between(1, LastSeconds), Kinds, Gen.Int[0, 9999], (at, kind, choice) => new Incident(at, kind, choice));

    public void Inject(SimulatedFarm farm)
    {
        SimulatedNode node = farm.Nodes[Choice % farm.Nodes.Count];
        switch (Kind)
        {
            case IncidentKind.Snapshot:
                farm.Coordinator.Snapshot();
                break;
            case IncidentKind.Kill:
                Replace(node);
                break;
            case IncidentKind.Freeze:
                node.Freeze(seconds: 1 + (Choice % 29));
                break;
            case IncidentKind.Drain:
                node.Drain();
                farm.AddNode();
                break;
            case IncidentKind.SlowNode:
                farm.AddNode(slowness: 100);
                break;
            case IncidentKind.BrokenNode:
                farm.AddNode(isBroken: true);
                break;
            case IncidentKind.PauseOrResume:
                PauseOrResume(farm);
                break;
            case IncidentKind.LostBlobs:
                farm.Store.LoseSome(farm.Random);
                break;
            case IncidentKind.ManyNodesDie:
                farm.Nodes.Where(_ => farm.Random.Next(10) < 7).ToList().ForEach(Replace);
                break;
            default:
                farm.Coordinator.CrashAtNextWrite(downSeconds: 1 + (Choice % 9), afterWrite: Choice % 2 == 0);
                break;
        }

        void Replace(SimulatedNode dead)
        {
            farm.Kill(dead);
            farm.AddNode();
        }
    }

    private void PauseOrResume(SimulatedFarm farm)
    {
        IReadOnlyCollection<Job> jobs = farm.Coordinator.Ledger.Jobs;
        Job job = jobs.ElementAt(Choice % jobs.Count);
        JobAction action = job.State == JobState.Paused ? JobAction.Resume : JobAction.Pause;
        farm.Coordinator.Request(commands => commands.Control(job.Id, action, farm.Time.Now));
    }
}
