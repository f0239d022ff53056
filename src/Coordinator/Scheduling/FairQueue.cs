using RenderFarm.Jobs;

namespace RenderFarm.Coordinator.Scheduling;

/// <summary>
/// Strict priorities, and deficit round robin over thread time within each. A short job is done within its first
/// turn, so a thousand of them go through in order rather than all at once, while long jobs take turns.
/// </summary>
internal sealed class FairQueue
{
    private const double UnmeasuredSeconds = 0.25;

    private readonly SortedDictionary<int, LinkedList<Place>> _byPriority = new(Comparer<int>.Create((a, b) => b.CompareTo(a)));
    private readonly Dictionary<ActiveRun, LinkedListNode<Place>> _places = [];

    public void Add(ActiveRun run)
    {
        _byPriority.TryAdd(run.Priority, []);
        _places[run] = _byPriority[run.Priority].AddLast(new Place(run));
    }

    public void Remove(ActiveRun run)
    {
        LinkedList<Place> line = _byPriority[run.Priority];
        line.Remove(_places[run]);
        _places.Remove(run);
        if (line.Count == 0)
        {
            _byPriority.Remove(run.Priority);
        }
    }

    /// <summary>Picks the next task that the caller accepts, and charges its job. A job with none keeps its place.</summary>
    public (ActiveRun Run, TaskId Task)? Next(Func<ActiveRun, TaskId, bool> accept)
    {
        foreach (LinkedList<Place> line in _byPriority.Values)
        {
            for (LinkedListNode<Place>? entry = line.First, next; entry is not null; entry = next)
            {
                next = entry.Next;
                Place place = entry.Value;
                if (place.Run.Peek(task => accept(place.Run, task)) is not { } task)
                {
                    continue;
                }

                if (place.CreditSeconds > 0)
                {
                    place.CreditSeconds -= Math.Clamp(place.Run.TypicalSeconds(task.Kind) ?? UnmeasuredSeconds, 0.01, 3600);
                    return (place.Run, task);
                }

                place.CreditSeconds += Policy.TurnSeconds;
                line.Remove(entry);
                line.AddLast(entry);
                next ??= entry;
            }
        }

        return null;
    }

    private sealed class Place(ActiveRun run)
    {
        public ActiveRun Run { get; } = run;

        public double CreditSeconds { get; set; } = Policy.TurnSeconds;
    }
}
