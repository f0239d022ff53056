using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using RenderFarm.Client.Bundles;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Actors;
using RenderFarm.Coordinator.Persistence;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Farm.Tests.Compatibility;

/// <summary>Users' databases, their programs and members of other releases all hold these names.</summary>
public sealed class SerializedNameTests
{
    private const string Listing = "serialized-names.txt";

    /// <summary>The API's documents go by their schemas' names in the OpenAPI document.</summary>
    private static IEnumerable<JsonContract> Contracts =>
    [
        .. JournalSerializer.Types.Select(entry => new JsonContract($"journal {entry.Key}", entry.Value)),
        .. ClusterProtocolSerializer.Types.Select(entry => new JsonContract($"cluster {entry.Key}", entry.Value)),
        .. RequestSerializer.Types.Select(entry => new JsonContract($"request {entry.Key}", entry.Value)),
        .. RootsOf(SceneBundleJson.Default).Select(type => new JsonContract("scene", type)),
        .. RootsOf(ApiJson.Default).Select(type => new JsonContract($"api {(type.ElementType ?? type.Type).Name}", type)),
    ];

    [Fact]
    public void Every_serialised_member_states_its_name() => Assert.Empty(Contracts.SelectMany(contract => contract.Unpinned).Distinct());

    [Fact]
    public void The_names_are_those_on_record()
    {
        string[] recorded = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Compatibility", Listing));
        string[] actual = [.. Contracts.SelectMany(contract => contract.Lines).Order(StringComparer.Ordinal)];
        string received = Path.Combine(AppContext.BaseDirectory, Listing);
        File.WriteAllLines(received, actual);

        string[] differences =
            [.. recorded.Except(actual).Select(line => $"- {line}"), .. actual.Except(recorded).Select(line => $"+ {line}")];
        Assert.True(
            differences is [],
            $"No name may change or go. If these only add names, copy {received} over {Listing}.\n{string.Join('\n', differences)}");
    }

    [Fact]
    public void A_member_without_a_stated_name_would_be_noticed()
    {
        var contract = new JsonContract("sample", JsonSerializerOptions.Web.GetTypeInfo(typeof(Sample[])));

        Assert.Equal(["Sample.Loose", "DayOfWeek.Sunday"], contract.Unpinned.Take(2));
        Assert.Equal("sample[]: loose stated", contract.Lines[0]);
    }

    private static IEnumerable<JsonTypeInfo> RootsOf(JsonSerializerContext context) => context.GetType().CustomAttributes
        .Where(attribute => attribute.AttributeType == typeof(JsonSerializableAttribute))
        .Select(attribute => context.GetTypeInfo((Type)attribute.ConstructorArguments[0].Value!)!);

    private sealed record Sample(int Loose, [property: JsonPropertyName("stated")] DayOfWeek? Day);
}
