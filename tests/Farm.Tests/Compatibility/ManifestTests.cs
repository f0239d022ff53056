using System.Text.Json.Serialization.Metadata;
using RenderFarm.Coordinator.Actors;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Coordinator.Persistence;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Farm.Tests.Compatibility;

public sealed class ManifestTests
{
    [Fact]
    public void Every_message_and_event_has_a_versioned_manifest()
    {
        AssertCovers<IClusterProtocol>(ClusterProtocolSerializer.Types);
        AssertCovers<IRequestProtocol>(RequestSerializer.Types);
        AssertCovers<IJournaled>(JournalSerializer.Types);
    }

    /// <summary>Akka stores a serialiser's number with each event, and sends it with each message.</summary>
    [Fact]
    public void The_serialisers_keep_their_numbers() => Assert.Equal(
        (7401, 7402, 7403),
        (new ClusterProtocolSerializer(null!).Identifier, new JournalSerializer(null!).Identifier,
            new RequestSerializer(null!).Identifier));

    private static void AssertCovers<TMarker>(Dictionary<string, JsonTypeInfo> manifests)
    {
        IEnumerable<Type> marked =
            typeof(TMarker).Assembly.GetTypes().Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(TMarker)));
        Assert.Equal(marked.Select(type => type.Name).Order(), manifests.Values.Select(type => type.Type.Name).Order());
        Assert.All(manifests.Keys, manifest => Assert.Matches(@"^[a-z-]+\.\d+$", manifest));
    }
}
