using Akka.Actor;
using Akka.Cluster;
using Microsoft.Extensions.Logging;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Shared.Clustering;

/// <summary>
/// The half of the split-brain strategy that every member runs: a member that cannot hear the coordinator in charge
/// gives up its side of the split and joins afresh.
/// </summary>
/// <remarks>Time is counted in ticks, so that a process which was frozen does not blame the silence on others.</remarks>
internal sealed class MembershipWatch : ReceiveActor, IWithTimers
{
    private const int SecondsWithNoCoordinatorLeft = 3;

    /// <summary>Longer than a standby needs to take over.</summary>
    private const int SecondsOfSilence = 25;

    private const int SecondsBeforeHint = 10;

    private readonly Membership _membership;
    private readonly string _seeds;
    private readonly ILogger _log;
    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private int _silentSeconds;

    public MembershipWatch(Membership membership, string seeds, ILogger log)
    {
        _membership = membership;
        _seeds = seeds;
        _log = log;
        Receive<Tick>(_ => Check());
        Receive<Pong>(_ => _silentSeconds = 0);
        Receive<ClusterEvent.IMemberEvent>(change => change.Member.UniqueAddress == _cluster.SelfUniqueAddress, change =>
        {
            if (!membership.HasJoined)
            {
                _silentSeconds = 0;
                membership.HasJoined = true;
            }

            if (change.Member.Status is MemberStatus.Exiting or MemberStatus.Down or MemberStatus.Removed)
            {
                membership.StartOver("The cluster has dropped this member.");
            }
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent));
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.FromSeconds(1));
    }

    private void Check()
    {
        _membership.Coordinator.Tell(new Ping());
        _silentSeconds++;
        if (_silentSeconds >= SecondsOfSilence)
        {
            _membership.StartOver($"No coordinator has been in charge for {SecondsOfSilence} s.");
        }
        else if (_membership.HasJoined && _silentSeconds >= SecondsWithNoCoordinatorLeft && !AnyCoordinatorIsReachable())
        {
            _membership.StartOver("No coordinator is within reach.");
        }
        else if (!_membership.HasJoined && _silentSeconds == SecondsBeforeHint)
        {
            _log.LogWarning(
                "Waiting for a coordinator at {Seeds}. If one runs there, check that this is its --listen as it advertises it, that it can "
                + "reach {Self}, and that both or neither have --tls.",
                _seeds, ClusterConfig.HostPortOf(_cluster.SelfAddress));
        }
    }

    private bool AnyCoordinatorIsReachable()
    {
        ClusterEvent.CurrentClusterState state = _cluster.State;
        return state.Members.Any(member => member.HasRole(ClusterConfig.CoordinatorRole) && !state.Unreachable.Contains(member));
    }

    private sealed record Tick;
}
