using System.Text.Json;
using System.Text.Json.Serialization;

namespace RenderFarm.Shared.Api;

public sealed class CamelCaseEnumConverter<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.CamelCase, allowIntegerValues: false)
    where T : struct, Enum;

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(JobRequest))]
[JsonSerializable(typeof(JobPage))]
[JsonSerializable(typeof(IReadOnlyList<NodeStatus>))]
[JsonSerializable(typeof(FarmStatus))]
[JsonSerializable(typeof(BlobList))]
[JsonSerializable(typeof(PriorityRequest))]
[JsonSerializable(typeof(Overview))]
[JsonSerializable(typeof(TaskMap))]
[JsonSerializable(typeof(ClusterView))]
[JsonSerializable(typeof(MemberList))]
[JsonSerializable(typeof(ActorTree))]
[JsonSerializable(typeof(LogPage))]
[JsonSerializable(typeof(Problem))]
internal sealed partial class ApiJson : JsonSerializerContext;
