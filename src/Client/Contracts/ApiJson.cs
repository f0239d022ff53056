using System.Text.Json;
using System.Text.Json.Serialization;

namespace RenderFarm.Client.Contracts;

/// <summary>Takes an enumeration by its stated names, and never by number.</summary>
public sealed class EnumWordConverter<T>() : JsonStringEnumConverter<T>(namingPolicy: null, allowIntegerValues: false)
    where T : struct, Enum;

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(JobRequest))]
[JsonSerializable(typeof(JobPage))]
[JsonSerializable(typeof(RangePage))]
[JsonSerializable(typeof(IReadOnlyList<NodeStatus>))]
[JsonSerializable(typeof(FarmStatus))]
[JsonSerializable(typeof(BlobList))]
[JsonSerializable(typeof(PriorityRequest))]
[JsonSerializable(typeof(ResultLink))]
[JsonSerializable(typeof(Overview))]
[JsonSerializable(typeof(TaskMap))]
[JsonSerializable(typeof(ClusterView))]
[JsonSerializable(typeof(MemberList))]
[JsonSerializable(typeof(ActorTree))]
[JsonSerializable(typeof(LogPage))]
[JsonSerializable(typeof(Problem))]
internal sealed partial class ApiJson : JsonSerializerContext;
