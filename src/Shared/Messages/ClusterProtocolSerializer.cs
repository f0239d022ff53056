using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Akka.Actor;

namespace RenderFarm.Shared.Messages;

internal sealed class ClusterProtocolSerializer(ExtendedActorSystem system) : ManifestSerializer(system, Types)
{
    internal static readonly Dictionary<string, JsonTypeInfo> Types = new()
    {
        ["report.1"] = ClusterProtocolJson.Default.NodeReport,
        ["orders.1"] = ClusterProtocolJson.Default.OrdersFrom,
        ["refused.1"] = ClusterProtocolJson.Default.NodeRefused,
        ["ping.1"] = ClusterProtocolJson.Default.Ping,
        ["pong.1"] = ClusterProtocolJson.Default.Pong,
    };

    public override int Identifier => 7401;
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, UseStringEnumConverter = true, IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(NodeReport))]
[JsonSerializable(typeof(OrdersFrom))]
[JsonSerializable(typeof(NodeRefused))]
[JsonSerializable(typeof(Ping))]
[JsonSerializable(typeof(Pong))]
internal sealed partial class ClusterProtocolJson : JsonSerializerContext;
