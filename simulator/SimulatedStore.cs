using System.Text;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;
using RenderFarm.Storage;

namespace RenderFarm.Simulator;

/// <summary>
/// Stands in for the store, the engine and assembly. An output is a hash of its task's inputs, so a job's result is
/// right only if every part went to the right place in the right order.
/// </summary>
internal sealed class SimulatedStore
{
    private readonly Dictionary<BlobScope, HashSet<BlobId>> _scopes = [];
    private readonly Dictionary<long, (int NextSegment, BlobId SoFar)> _assemblies = [];

    public long TasksRun { get; private set; }

    public static BlobId BlobOf(object content) => BlobId.Of(Encoding.UTF8.GetBytes($"{content}"));

    public static BlobId ExpectedResult(BlobId scene, JobPlan plan)
    {
        Dictionary<PartId, BlobId> parts = [];
        BlobId result = scene;
        for (int segment = 0; segment < plan.Segments; segment++)
        {
            foreach (TaskId task in plan.TasksOf(segment))
            {
                BlobId[] inputs = [.. plan.InputsOf(task).Select(part => parts[part])];
                foreach (PartId part in plan.OutputsOf(task))
                {
                    parts[part] = Output(scene, part, inputs);
                }
            }

            result = Append(result, plan.AssemblyInputsOf(segment).Select(part => parts[part]));
        }

        return result;
    }

    public TaskOutcome Run(Assignment assignment, double seconds)
    {
        TasksRun++;
        (Lease lease, BlobId scene, JobPlan plan, IReadOnlyList<BlobId> inputs) = assignment;
        foreach ((PartId part, BlobId blob) in plan.InputsOf(lease.Task).Zip(inputs))
        {
            if (!Scope(TaskScopes.OutputsOf(lease.Run, plan, part.Task)).Contains(blob))
            {
                return new TaskOutcome(lease, [], 0, new Fault(FaultKind.PartLost, "Lost.", blob));
            }
        }

        BlobId[] outputs = [.. plan.OutputsOf(lease.Task).Select(part => Output(scene, part, inputs))];
        Scope(TaskScopes.OutputsOf(lease.Run, plan, lease.Task)).UnionWith(outputs);
        return new TaskOutcome(lease, outputs, seconds);
    }

    public AssemblyOutcome Assemble(AssemblyStep step)
    {
        (int next, BlobId soFar) = _assemblies.GetValueOrDefault(step.Assembly, (0, step.Scene));
        ArgumentOutOfRangeException.ThrowIfNotEqual(step.FirstSegment, next);
        foreach (BlobId[] parts in step.Segments)
        {
            foreach (BlobId lost in parts.Except(Scope(BlobScope.Parts(step.Run.Id))))
            {
                return new AssemblyOutcome(step.Assembly, next, Fault: new Fault(FaultKind.PartLost, "Lost.", lost));
            }

            next++;
            soFar = Append(soFar, parts);
            _assemblies[step.Assembly] = (next, soFar);
        }

        return new AssemblyOutcome(step.Assembly, next, next == step.Run.Plan.Segments ? new JobResult(soFar, 0, 0, 0, 0, 0) : null);
    }

    public void Abandon(long assembly) => _assemblies.Remove(assembly);

    public void Delete(BlobScope garbage)
    {
        foreach (BlobScope scope in _scopes.Keys.Where(scope => $"{scope}/".StartsWith($"{garbage}/", StringComparison.Ordinal)).ToList())
        {
            _scopes.Remove(scope);
        }
    }

    public void LoseSome(Random random)
    {
        foreach (HashSet<BlobId> scope in _scopes.Values)
        {
            scope.RemoveWhere(_ => random.Next(40) == 0);
        }
    }

    // The first groups are silent, so equal bytes turn up within a segment and across segments.
    private static BlobId Output(BlobId scene, PartId part, IEnumerable<BlobId> inputs) =>
        BlobOf(part.Task is { Kind: TaskKind.Early, Group: 1 or 2 } ? "silence" : $"{scene} {part} {string.Join(' ', inputs)}");

    private static BlobId Append(BlobId soFar, IEnumerable<BlobId> parts) => BlobOf($"{soFar} {string.Join(' ', parts)}");

    private HashSet<BlobId> Scope(BlobScope scope)
    {
        _scopes.TryAdd(scope, []);
        return _scopes[scope];
    }
}
