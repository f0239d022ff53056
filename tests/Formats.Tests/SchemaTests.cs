using System.Text.Json.Nodes;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Formats.Tests;

/// <summary>
/// Keeps the schema true by asking the reader. Its messages list the keys, the words and the range that it accepts, so a
/// nonsense value in each place that the schema describes draws out what to compare the schema with.
/// </summary>
public class SchemaTests
{
    private const string Nonsense = "zzzzzzzzzzzzzzzzzzzz";

    private static readonly JsonNode Schema = JsonNode.Parse(SceneSchema.Json)!;

    [Fact]
    public void Its_keys_are_the_reader_s() => Check(
        schema => schema["additionalProperties"]?.ToString() == "false",
        (path, schema) => Assert.Equal(
            schema["properties"]!.AsObject().Select(property => property.Key).Order(),
            Listed(path, new JsonObject { [Nonsense] = 1 }).Order()),
        atLeast: 20);

    [Fact]
    public void Its_words_are_the_reader_s() => Check(
        schema => schema["enum"]?.AsArray().Count > 1,
        (path, schema) => Assert.Equal(schema["enum"]!.AsArray().Select(word => word!.ToString()).Order(), Listed(path, Nonsense).Order()),
        atLeast: 15);

    [Fact]
    public void Its_ranges_are_the_reader_s() => Check(
        schema => schema["minimum"] is not null,
        (path, schema) => Assert.Contains($"from {schema["minimum"]} to {schema["maximum"]}", Complaint(path, -1e30)),
        atLeast: 60);

    private static void Check(Func<JsonNode, bool> applies, Action<string[], JsonNode> check, int atLeast)
    {
        (string[] Path, JsonNode Schema)[] places = [.. Walk([], Schema).Where(place => applies(place.Schema))];

        Assert.All(places, place => check(place.Path, place.Schema));
        Measure.Over(atLeast, places.Length);
    }

    private static IEnumerable<(string[] Path, JsonNode Schema)> Walk(string[] path, JsonNode schema)
    {
        schema = schema["$ref"] is { } reference ? Schema["definitions"]![reference.ToString().Split('/')[^1]]! : schema;
        return (schema["anyOf"]?.AsArray().SelectMany(choice => Walk(path, choice!)) ?? [(path, schema)])
            .Concat(schema["properties"]?.AsObject().SelectMany(property => Walk([.. path, property.Key], property.Value!)) ?? [])
            .Concat(schema["items"] is { } items ? Walk([.. path, "0"], items) : []);
    }

    private static string[] Listed(string[] path, JsonNode value) =>
        Complaint(path, value).Split("use one of: ")[1].Split(".\n")[0].Split(", ");

    private static string Complaint(string[] path, JsonNode value)
    {
        JsonNode Build(int depth)
        {
            if (depth == path.Length)
            {
                return value.DeepClone();
            }

            if (path[depth] == "0")
            {
                int count = path[depth - 1] switch
                {
                    "pinna" => 5,
                    "0" or "trim" => 2,
                    "shoebox" or "position" or "from" or "to" or "center" => 3,
                    _ => 1,
                };
                return new JsonArray([.. Enumerable.Range(0, count).Select(_ => Build(depth + 1))]);
            }

            JsonNode map = JsonNode.Parse(Surroundings(path[..(depth + 1)]))!;
            map[path[depth]] = Build(depth + 1);
            return map;
        }

        var files = new MemoryFiles().With("a.wav", new float[9]).With("t.csv", "0,1,1,1");
        return Assert.Throws<InputException>(() => files.Read(Build(0).ToJsonString())).Message + "\n";
    }

    /// <summary>What must stand beside the last key of a path for the reader to get as far as looking at it.</summary>
    private static string Surroundings(string[] path) => path switch
    {
        [_] => """{"sampleRate": 192000, "duration": 1, "sources": [{"signal": "sine", "position": [1, 1, 1]}]}""",
        ["room", "floorPlan" or "height"] => """{"floorPlan": [[0, 0], [5, 0], [0, 5]], "height": 3}""",
        ["room", not "mesh"] => """{"shoebox": [5, 4, 3]}""",
        ["output", "sphere"] => """{"microphones": "tetrahedral"}""",
        [.., "microphones", "0", _] => """{"position": [0, 0, 0]}""",
        [.., "microphones", "circle", _] => """{"count": 2, "radius": 1}""",
        [.., "microphones", "line", _] => """{"count": 2, "spacing": 1}""",
        [.., "position", not "0"] => """{"distance": 1}""",
        [.., "level", "snr"] => """{"against": "other"}""",
        ["sources", _, "channel" or "trim"] => """{"audio": "a.wav", "position": [1, 1, 1]}""",
        ["sources", _, "trajectory"] => """{"signal": "sine"}""",
        ["sources", _, _] => """{"signal": "sine", "position": [1, 1, 1]}""",
        [.., "signal", var key] => $$"""{"type": "{{key switch { "from" or "to" => "sweep", "seed" => "noise", _ => "sine" }}}"}""",
        [.., "trajectory", not ("line" or "circle" or "spiral" or "keyframes")] => """{"file": "t.csv"}""",
        [.., "line", _] => """{"from": [1, 1, 1], "to": [2, 1, 1], "speed": 1}""",
        [.., "circle", _] => """{"center": [1, 1, 1], "radius": 1, "speed": 1}""",
        [.., "spiral", _] => """{"center": [1, 1, 1], "radius": 1, "turns": 1, "speed": 1}""",
        [.., "keyframes", _, _] => """{"time": 0, "position": [1, 1, 1]}""",
        _ => "{}",
    };
}
