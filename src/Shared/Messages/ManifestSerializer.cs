using System.Runtime.Serialization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Akka.Actor;
using Akka.Serialization;

namespace RenderFarm.Shared.Messages;

/// <summary>
/// JSON under short, versioned manifests. Only listed types can be written or read, and no bytes name a .NET type.
/// Each field states its name. One may be added with a default; any other change needs a new manifest beside the old one.
/// </summary>
public abstract class ManifestSerializer(ExtendedActorSystem system, IReadOnlyDictionary<string, JsonTypeInfo> types)
    : SerializerWithStringManifest(system)
{
    private readonly Dictionary<Type, string> _manifests = types.ToDictionary(entry => entry.Value.Type, entry => entry.Key);

    /// <summary>The HOCON that sends every <typeparamref name="TMarker"/> through <typeparamref name="TSerializer"/>.</summary>
    public static string Binding<TSerializer, TMarker>()
        where TSerializer : ManifestSerializer => $$"""
        akka.actor.serializers.{{typeof(TSerializer).Name}} = "{{typeof(TSerializer).AssemblyQualifiedName}}"
        akka.actor.serialization-bindings { "{{typeof(TMarker).AssemblyQualifiedName}}" = {{typeof(TSerializer).Name}} }

        """;

    public override string Manifest(object o) =>
        _manifests.GetValueOrDefault(o.GetType()) ?? throw new SerializationException($"{o.GetType().Name} has no manifest.");

    public override byte[] ToBinary(object obj) => JsonSerializer.SerializeToUtf8Bytes(obj, types[Manifest(obj)]);

    public override object FromBinary(byte[] bytes, string manifest) => types.TryGetValue(manifest, out JsonTypeInfo? type)
        ? JsonSerializer.Deserialize(bytes, type) ?? throw new SerializationException($"A '{manifest}' is null.")
        : throw new SerializationException($"'{manifest}' was written by a later version of RenderFarm; upgrade this one.");
}
