using Akka.Actor;
using Akka.Cluster;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Persistence;
using RenderFarm.Shared.Clustering;
using RenderFarm.Shared.Hosting;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Coordinator.Actors;

/// <summary>
/// The HTTP API's way to any one member. It needs neither the singleton nor the database, since operators come here when
/// those are in trouble.
/// </summary>
internal sealed class MemberGateway(HostPort self, MemberProcess process, CoordinatorLease lease)
{
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(5);

    private volatile Membership? _membership;

    /// <summary>The coordinator that holds the lease, if one is known to.</summary>
    public string? InCharge => (lease.Term is null ? lease.OtherHolder : self)?.ToString();

    public Member? SelfIfInCharge =>
        lease.Term is not null && _membership is { HasJoined: true } membership ? Cluster.Get(membership.System).SelfMember : null;

    private Cluster Cluster => _membership is { System.WhenTerminated.IsCompleted: false } membership
        ? Cluster.Get(membership.System)
        : throw new RefusalException(ProblemCodes.Unavailable, lease.UnavailableReason);

    /// <summary>Takes Akka's spelling too, as <c>pbm</c> and a verbose log have it.</summary>
    public static HostPort Parse(string address) => HostPort.Parse(address[(address.LastIndexOf('@') + 1)..].TrimEnd('/'))
        ?? throw new RefusalException(ProblemCodes.BadRequest, $"`{address}` is not a member's HOST:PORT; `cluster show` lists them.");

    public void Attach(Membership membership) => _membership = membership;

    /// <param name="address">Null is this coordinator.</param>
    public async Task<MemberAnswer> AskAsync(string? address, IMemberQuery query, CancellationToken cancel)
    {
        bool isSelf = address is null || Parse(address) == self;
        if (isSelf && query is ReadLog log)
        {
            // There may be no actor system yet, and the log says why.
            return new MemberAnswer(process.Log.Read($"{self}", log.After));
        }

        Cluster cluster = Cluster;
        Address target = isSelf ? cluster.SelfAddress : Find(address!).Address;
        try
        {
            return await Inspector.At(cluster.System, target).Ask<MemberAnswer>(query, AnswerTime, cancel);
        }
        catch (AskTimeoutException)
        {
            throw new RefusalException(
                ProblemCodes.MemberSilent, $"{Inspector.NameOf(target)} does not answer; `cluster show` says whether it is reachable.");
        }
    }

    public async Task<MemberList> ActAsync(string address, MemberAction action, CancellationToken cancel)
    {
        Member member = Find(address);
        string name = Inspector.NameOf(member.Address);
        bool isCoordinator = member.HasRole(ClusterConfig.CoordinatorRole);
        if (action == MemberAction.Down && name == InCharge)
        {
            throw new RefusalException(
                ProblemCodes.WrongState,
                $"{name} is in charge, and would only found the cluster again. `cluster leave` hands over to a standby.");
        }

        if (action == MemberAction.Leave && isCoordinator && !HasOtherCoordinator(member))
        {
            throw new RefusalException(
                ProblemCodes.WrongState, $"{name} is the only coordinator, so the farm would stop. If that is meant, send it SIGTERM.");
        }

        if (action == MemberAction.Down)
        {
            Cluster.Down(member.Address);
        }
        else
        {
            await AskAsync(name, new StopWorking(KeepsMembership: action == MemberAction.Drain && isCoordinator), cancel);
        }

        return new MemberList([name]);
    }

    /// <summary>
    /// Does at once what the coordinator in charge does after a grace. That one is spared, as the lease decides its fate.
    /// </summary>
    public MemberList DownUnreachable()
    {
        Cluster cluster = Cluster;
        Address[] silent =
            [.. cluster.State.Unreachable.Select(member => member.Address).Where(address => Inspector.NameOf(address) != InCharge)];
        Array.ForEach(silent, cluster.Down);
        return new MemberList(Array.ConvertAll(silent, Inspector.NameOf));
    }

    private Member Find(string address)
    {
        HostPort wanted = Parse(address);
        return Cluster.State.Members.FirstOrDefault(member => ClusterConfig.HostPortOf(member.Address) == wanted)
            ?? throw new RefusalException(ProblemCodes.NoSuchMember, $"The cluster has no member at {wanted}; `cluster show` lists them.");
    }

    private bool HasOtherCoordinator(Member leaving)
    {
        ClusterEvent.CurrentClusterState state = Cluster.State;
        return state.Members.Except(state.Unreachable)
            .Any(member => member.Address != leaving.Address
                && member.HasRole(ClusterConfig.CoordinatorRole) && member.Status == MemberStatus.Up);
    }
}
