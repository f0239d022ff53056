using System.Text.Json;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Coordinator.Persistence;

namespace RenderFarm.Simulator;

/// <summary>Keeps events and snapshots as the bytes that the database would hold.</summary>
internal sealed class SimulatedJournal
{
    private readonly List<(string Manifest, byte[] Bytes)> _events = [];
    private (string Manifest, byte[] Bytes) _snapshot = Write(new FarmLedger().ToSnapshot());

    public void Append(IEnumerable<FarmEvent> events) => _events.AddRange(events.Select(Write));

    public void Snapshot(FarmLedger ledger)
    {
        _snapshot = Write(ledger.ToSnapshot());
        _events.Clear();
    }

    public FarmLedger Recover()
    {
        var ledger = FarmLedger.From((FarmSnapshot)Read(_snapshot));
        _events.ForEach(stored => ledger.Apply((FarmEvent)Read(stored)));
        return ledger;
    }

    /// <exception cref="InvalidOperationException">The journal, with these events added, would not give this ledger.</exception>
    public void RequireThatItRecovers(FarmLedger ledger, IEnumerable<FarmEvent> unwritten)
    {
        FarmLedger recovered = Recover();
        foreach (FarmEvent fact in unwritten)
        {
            recovered.Apply(fact);
        }

        if (Describe(recovered) != Describe(ledger))
        {
            throw new InvalidOperationException($"The journal gives {Describe(recovered)}, not {Describe(ledger)}.");
        }
    }

    private static string Describe(FarmLedger ledger)
    {
        FarmSnapshot snapshot = ledger.ToSnapshot();
        IEnumerable<JobSnapshot> jobs = snapshot.Jobs.Select(job => job with { Tasks = [.. job.Tasks.OrderBy(done => $"{done.Task}")] });
        return JsonSerializer.Serialize(snapshot with { Jobs = [.. jobs] }, JournalJson.Default.FarmSnapshot);
    }

    private static (string, byte[]) Write(IJournaled value)
    {
        (string manifest, var type) = JournalSerializer.Types.Single(entry => entry.Value.Type == value.GetType());
        return (manifest, JsonSerializer.SerializeToUtf8Bytes(value, type));
    }

    private static object Read((string Manifest, byte[] Bytes) stored) =>
        JsonSerializer.Deserialize(stored.Bytes, JournalSerializer.Types[stored.Manifest])!;
}
