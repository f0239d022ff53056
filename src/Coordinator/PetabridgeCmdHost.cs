#if WITH_PBM
using Akka.Actor;
using Akka.Configuration;
using Petabridge.Cmd.Cluster;
using Petabridge.Cmd.Host;

namespace RenderFarm.Coordinator;

/// <summary>The host for Petabridge's <c>pbm</c>, in a build with <c>-p:WithPbm=true</c>. It asks for no token, hence loopback.</summary>
internal static class PetabridgeCmdHost
{
    public static Config Config => ConfigurationFactory.ParseString("""petabridge.cmd { host = "127.0.0.1", port = 9110 }""");

    /// <summary>What <c>AddPetabridgeCmd</c> does for a system that Akka.Hosting owns.</summary>
    public static void Start(ActorSystem system)
    {
        PetabridgeCmd host = PetabridgeCmd.Get(system);
        host.RegisterCommandPalette(ClusterCommands.Instance);
        host.Start();
    }
}
#endif
