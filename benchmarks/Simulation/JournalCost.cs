using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Coordinator.Persistence;
using RenderFarm.Jobs;
using RenderFarm.Shared.Hosting;
using RenderFarm.Storage;

namespace RenderFarm.Benchmarks.Simulation;

/// <summary>How long the coordinator waits for one event to reach its real SQLite journal.</summary>
internal static class JournalCost
{
    private const int WarmUpWrites = 300;

    public static double MeasureSeconds(string folder)
    {
        using var data = DataFolder.Claim(Path.Combine(folder, "journal"));
        var database = new SqliteDatabase(data);
        database.OpenAsync(CancellationToken.None).Wait();
        Config quiet = ConfigurationFactory.ParseString("akka { loglevel = ERROR, stdout-loglevel = ERROR }");
        using var system = ActorSystem.Create("journal", quiet.WithFallback(database.PersistenceConfig));
        IActorRef writer = system.ActorOf(Props.Create(() => new Writer()));
        var fact = new TaskFinished("job", new TaskId(TaskKind.Early, 0), [BlobId.Of([0]), BlobId.Of([1])]);
        void Write() => writer.Ask<bool>(fact, TimeSpan.FromSeconds(30)).Wait();
        for (int write = 0; write < WarmUpWrites; write++)
        {
            Write();
        }

        return Timing.Typical(() => Timing.SecondsOf(Write));
    }

    private sealed class Writer : ReceivePersistentActor
    {
        public Writer() => Command<FarmEvent>(fact => Persist(fact, _ => Sender.Tell(true)));

        public override string PersistenceId => "farm";
    }
}
