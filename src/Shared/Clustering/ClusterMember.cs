using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.Singleton;
using Microsoft.Extensions.Logging;
using RenderFarm.Formats;

namespace RenderFarm.Shared.Clustering;

/// <summary>
/// Keeps a process in the farm. An Akka member that has been downed, or whose cluster has died, can never join again,
/// so this replaces the actor system whenever that happens. Running tasks and finished results live outside it.
/// </summary>
public static class ClusterMember
{
    private const int HandshakesBeforeGivingUp = 3;
    private const ConfigureAwaitOptions NoThrow = ConfigureAwaitOptions.SuppressThrowing;

    private static readonly TimeSpan LeaveTimeout = TimeSpan.FromSeconds(4);

    /// <summary>Runs until <paramref name="stop"/> fires, and then leaves the cluster.</summary>
    /// <exception cref="InputException">The farm does not accept this member's certificate, or the member the farm's.</exception>
    public static async Task RunAsync(MemberSettings settings, IMemberRole role, ILogger log, CancellationToken stop)
    {
        int failedHandshakes = 0;
        while (!stop.IsCancellationRequested)
        {
            IReadOnlyList<HostPort> seeds;
            try
            {
                seeds = await role.FindSeedsAsync(stop);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                return;
            }

            ActorSystem system = ClusterConfig.CreateSystem(settings, role, log);
            try
            {
                CoordinatedShutdown shutdown = CoordinatedShutdown.Get(system);
                Membership membership = Join(system, seeds, role, log);
                Task ended = Task.WhenAny(membership.Abandoned, system.WhenTerminated);
                await ended.WaitAsync(stop).ConfigureAwait(NoThrow);
                if (stop.IsCancellationRequested)
                {
                    await (membership.HasJoined ? LeaveAsync(system) : Task.CompletedTask);
                    return;
                }

                // Akka ends an actor system whose outgoing handshake fails. Once can be a peer that died halfway through.
                bool refused = !membership.HasJoined && shutdown.ShutdownReason is not null;
                failedHandshakes = refused ? failedHandshakes + 1 : 0;
                if (failedHandshakes == HandshakesBeforeGivingUp)
                {
                    throw new InputException(
                        $"The TLS handshake with {string.Join(", ", seeds)} fails. Every member needs --tls, with certificates from the same CA.");
                }

                if (membership.HasJoined)
                {
                    string reason = membership.Abandoned.IsCompleted ? await membership.Abandoned : "The cluster has dropped this member.";
                    log.LogWarning("{Reason} Joining again.", reason);
                }
            }
            finally
            {
                await system.Terminate();
            }
        }
    }

    private static Membership Join(ActorSystem system, IReadOnlyList<HostPort> seeds, IMemberRole role, ILogger log)
    {
        Props proxy = ClusterSingletonProxy.Props($"/user/{ClusterConfig.SingletonManagerName}", ClusterSingletonProxySettings.Create(system));
        var membership = new Membership(system, system.ActorOf(proxy, "coordinator-proxy"), seeds);
        system.ActorOf(Props.Create(() => new MembershipWatch(membership, log)), "membership-watch");
        role.Start(membership);

        Cluster cluster = Cluster.Get(system);
        if (seeds.Count == 0)
        {
            cluster.Join(cluster.SelfAddress);
        }
        else
        {
            cluster.JoinSeedNodes(seeds.Select(ClusterConfig.AddressOf));
        }

        return membership;
    }

    /// <summary>Leaving needs every member's consent, which a broken cluster never gives.</summary>
    private static async Task LeaveAsync(ActorSystem system) => await Cluster.Get(system).LeaveAsync().WaitAsync(LeaveTimeout).ConfigureAwait(NoThrow);
}
