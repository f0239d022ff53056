using Akka.Actor;
using Akka.Cluster;
using Microsoft.Extensions.Logging;
using RenderFarm.Client.Contracts;
using RenderFarm.Shared.Hosting;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Shared.Clustering;

/// <summary>Runs on every member: answers operators' queries, and keeps a record of the cluster's events.</summary>
public sealed class Inspector : ReceiveActor
{
    internal const string Name = "inspector";

    private readonly Cluster _cluster = Cluster.Get(Context.System);

    public Inspector(MemberProcess process)
    {
        string self = NameOf(_cluster.SelfAddress);
        Receive<ReadLog>(query => Sender.Tell(new MemberAnswer(process.Log.Read(self, query.After))));
        Receive<ReadClusterEvents>(query => Sender.Tell(new MemberAnswer(process.ClusterEvents.Read(self, query.After))));
        Receive<ShowCluster>(_ => Sender.Tell(new MemberAnswer(Cluster: ViewOf(_cluster))));
        Receive<ShowActors>(query => Sender.Tell(new MemberAnswer(Actors: new ActorTree(self, Actors(query.Depth)))));
        Receive<StopWorking>(order =>
        {
            Sender.Tell(new MemberAnswer());
            process.Apply(order);
        });

        Receive<ClusterEvent.IMemberEvent>(change =>
            process.ClusterEvents.Add(LogLevel.Information, $"{Describe(change.Member)} is {StatusOf(change.Member)}."));
        Receive<ClusterEvent.UnreachableMember>(
            change => change.Member.Status != MemberStatus.Down,
            change => process.ClusterEvents.Add(LogLevel.Warning, $"{Describe(change.Member)} is unreachable."));
        Receive<ClusterEvent.ReachableMember>(change =>
            process.ClusterEvents.Add(LogLevel.Information, $"{Describe(change.Member)} is reachable again."));
    }

    public static ActorSelection At(ActorSystem system, Address member) => system.ActorSelection(new RootActorPath(member) / "user" / Name);

    /// <summary>A member's address as operators write it, and as the list of nodes has it.</summary>
    public static string NameOf(Address member) => ClusterConfig.HostPortOf(member).ToString();

    protected override void PreStart() => _cluster.Subscribe(
        Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.IReachabilityEvent));

    private static ClusterView ViewOf(Cluster cluster)
    {
        ClusterEvent.CurrentClusterState state = cluster.State;
        IEnumerable<MemberView> members = state.Members
            .Select(member =>
                new MemberView(NameOf(member.Address), RoleOf(member), StatusOf(member), !state.Unreachable.Contains(member)));
        return new ClusterView(NameOf(cluster.SelfAddress), [.. members.OrderBy(member => member.Role, StringComparer.Ordinal)]);
    }

    private static string RoleOf(Member member) =>
        member.HasRole(ClusterConfig.CoordinatorRole) ? ClusterConfig.CoordinatorRole : ClusterConfig.NodeRole;

    private static string StatusOf(Member member) =>
        member.Status == MemberStatus.WeaklyUp ? "weakly-up" : member.Status.Word();

    private static string Describe(Member member) => $"The {RoleOf(member)} {NameOf(member.Address)}";

    private static List<ActorView> Actors(int depth) =>
        [.. Below(((ExtendedActorSystem)Context.System).Provider.RootGuardian, depth).Take(FarmLimits.ActorsShown)];

    private static IEnumerable<ActorView> Below(IActorRef parent, int depth) =>
        depth > 0 && parent is ActorRefWithCell { Children: var children }
        ? children.OfType<ActorRefWithCell>()
            .OrderByDescending(child => child.Path.Name == "user")
            .ThenBy(child => child.Path.Name, StringComparer.Ordinal)
            .SelectMany(child => Below(child, depth - 1).Prepend(
                new ActorView(child.Path.ToStringWithoutAddress(), child.Underlying.Props.Type.Name, child.Underlying.NumberOfMessages)))
        : [];
}
