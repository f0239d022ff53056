using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace RenderFarm.Storage;

/// <summary>A blob's name: the SHA-256 of its bytes, in lower-case hexadecimal.</summary>
[JsonConverter(typeof(BlobIdJsonConverter))]
public readonly partial record struct BlobId
{
    private readonly string _hex;

    private BlobId(string hex) => _hex = hex;

    public static BlobId Of(ReadOnlySpan<byte> content) => FromHash(SHA256.HashData(content));

    /// <summary>Hashes the whole of a seekable stream, and leaves it at its start.</summary>
    public static async Task<BlobId> OfAsync(Stream content, CancellationToken cancel)
    {
        content.Position = 0;
        BlobId id = await BlobCopy.HashedAsync(content, Stream.Null, cancel);
        content.Position = 0;
        return id;
    }

    public static bool TryParse(string? text, out BlobId id)
    {
        bool valid = text is { Length: 2 * SHA256.HashSizeInBytes } && text.All(char.IsAsciiHexDigitLower);
        id = valid ? new BlobId(text!) : default;
        return valid;
    }

    /// <summary>Whatever in a text could be a blob's name.</summary>
    public static IEnumerable<BlobId> FindAll(string text) => Name().Matches(text).Select(match => new BlobId(match.Value));

    public static BlobId FromHash(byte[] hash) => new(Convert.ToHexStringLower(hash));

    /// <exception cref="InvalidDataException">The bytes that were sent under this name have another.</exception>
    public void Require(BlobId actual)
    {
        if (actual != this)
        {
            throw new InvalidDataException($"The bytes sent as {this} have the SHA-256 {actual}; was a file changed while it was read?");
        }
    }

    public override string ToString() => _hex;

    [GeneratedRegex("[0-9a-f]{64}")]
    private static partial Regex Name();
}

public sealed class BlobIdJsonConverter : JsonConverter<BlobId>
{
    public override BlobId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        BlobId.TryParse(reader.GetString(), out BlobId id) ? id : throw new JsonException("A blob's name is 64 lower-case hex digits.");

    public override void Write(Utf8JsonWriter writer, BlobId value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
