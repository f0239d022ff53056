using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Client.Bundles;
using RenderFarm.Farm.Tests.Harness;
using RenderFarm.Formats;
using RenderFarm.Formats.Scenes;
using RenderFarm.Storage;

namespace RenderFarm.Farm.Tests.Storage;

public sealed class SceneBundleTests
{
    [Fact]
    public Task A_bundled_scene_reads_the_same_samples_and_fetches_only_what_it_reads() => TestScene.Room.WithUploadAsync(upload =>
    {
        using DiskSceneFiles files = DiskSceneFiles.Beside(TestScene.Room.Path);
        Scene original = SceneReader.Read(TextFile.Read(TestScene.Room.Path), "room.yaml", files);
        IReadOnlyList<BlobId> chunks = SceneBundle.Parse(upload.Blobs[upload.Scene]()).Recordings.Single().Chunks;
        List<BlobId> fetched = [];
        Scene bundled = new SceneBundleReader(Fetch, chunksInMemory: 3).Read(upload.Scene);

        AssertSameSamples(start: 8 * 48_000, count: 1000);
        Assert.Equal([chunks[1]], fetched.Where(chunks.Contains));

        Gen.Select(Gen.Int[-1000, 25 * 48_000], Gen.Int[0, 100_000]).Holds(cases: 20, read => AssertSameSamples(read.Item1, read.Item2));

        return Task.FromResult(0);

        byte[] Fetch(BlobId id)
        {
            fetched.Add(id);
            return upload.Blobs[id]();
        }

        void AssertSameSamples(long start, int count)
        {
            float[] expected = new float[count], actual = new float[count];
            original.Sources[0].Sound.Read(start, expected);
            bundled.Sources[0].Sound.Read(start, actual);
            Assert.True(expected.SequenceEqual(actual), $"{count} samples from {start} differ.");
        }
    });

    [Fact]
    public Task A_damaged_document_is_refused_or_read_and_never_crashes() => TestScene.Short.WithUploadAsync(upload =>
    {
        string document = Encoding.UTF8.GetString(upload.Blobs[upload.Scene]());
        string[] pieces = ["null", "-1", "0", "[]", "{}", "\"\"", "[null]", "1e99", "9223372036854775807", "\"", ","];
        int[] values = [.. Regex.Matches(document, "\":").Select(colon => colon.Index + colon.Length)];
        Gen<string> mutants =
            from start in Gen.Int[0, values.Length - 1].Select(index => values[index])
            from skipped in Gen.OneOf(Gen.Const(0), Gen.Int[0, 300])
            from piece in Gen.Int[0, pieces.Length - 1].Select(index => pieces[index])
            let end = document.IndexOfAny([',', '}'], Math.Min(start + skipped, document.Length - 1))
            select document[..start] + piece + document[end..];
        var reader = new SceneBundleReader(id => upload.Blobs[id](), chunksInMemory: 3);
        int refused = 0;

        mutants.Holds(cases: 2000, mutant =>
        {
            try
            {
                reader.Read(SceneBundle.Parse(Encoding.UTF8.GetBytes(mutant)));
            }
            catch (InputException)
            {
                refused++;
            }
        });

        Assert.InRange(refused, 1000, 1999);
        return Task.FromResult(0);
    });

    [Fact]
    public void A_later_format_is_named() => Assert.Contains(
        "format 3", Assert.Throws<InputException>(() => SceneBundle.Parse("""{"format": 3, "text": []}"""u8.ToArray())).Message);
}
