using Akka.Actor;
using Akka.Configuration;
using Akka.Discovery.KubernetesApi;
using Akka.Management.Cluster.Bootstrap;
using Akka.Management.Dsl;
using RenderFarm.Formats;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.RenderNode;

/// <summary>
/// Joins by Cluster Bootstrap: lists the coordinators' pods, and asks their contact points for the cluster. It never
/// starts one, which only the holder of the farm's lease may do.
/// </summary>
/// <param name="Selector">The labels of the coordinators' pods, in this pod's namespace.</param>
/// <param name="AccountFolder">Where the service account's token and namespace are mounted.</param>
public sealed record CoordinatorPods(string Selector, string AccountFolder)
{
    public const string DefaultAccountFolder = "/var/run/secrets/kubernetes.io/serviceaccount";

    internal Config Config => ConfigurationFactory.ParseString($$"""
        akka.discovery {
          method = kubernetes-api
          kubernetes-api {
            pod-label-selector = {{ClusterConfig.Quote(Selector)}}
            api-ca-path = {{ClusterConfig.Quote(Path.Combine(AccountFolder, "ca.crt"))}}
            api-token-path = {{ClusterConfig.Quote(TokenPath)}}
            pod-namespace-path = {{ClusterConfig.Quote(Path.Combine(AccountFolder, "namespace"))}}
          }
        }
        akka.management {
          http.hostname = unbound
          cluster.bootstrap {
            new-cluster-enabled = off
            contact-point-discovery { port-name = contact, interval = 2s, resolve-timeout = 10s, exponential-backoff-max = 5s }
            contact-point.probe-interval = 1s
          }
        }
        """).WithFallback(KubernetesDiscovery.DefaultConfiguration()).WithFallback(AkkaManagementProvider.DefaultConfiguration());

    private string TokenPath => Path.Combine(AccountFolder, "token");

    public override string ToString() => $"the pods labelled {Selector}";

    internal static Task JoinAsync(ActorSystem system)
    {
        // Bootstrap will not start before its own routes have been made. Nobody probes a node, so they are not served.
        AkkaManagement.Get(system).Routes();
        return ClusterBootstrap.Get(system).Start();
    }

    /// <exception cref="InputException">This process is not in a pod that can use the API.</exception>
    internal void Check()
    {
        if (((string[])["KUBERNETES_SERVICE_HOST", "KUBERNETES_SERVICE_PORT"])
            .Any(name => Environment.GetEnvironmentVariable(name) is null or ""))
        {
            throw new InputException("--kubernetes works only in a pod, where KUBERNETES_SERVICE_HOST is set; elsewhere, use --join.");
        }

        if (!File.Exists(TokenPath))
        {
            throw new InputException($"{TokenPath}: there is no service account token; let the pod mount one, or set --service-account.");
        }
    }
}
