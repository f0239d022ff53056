using System.Text;
using System.Text.Json;

namespace RenderFarm.Formats.Documents;

/// <summary>Editors allow // and /* */ in JSON, where YAML would take them for part of a key.</summary>
internal static class JsonComments
{
    /// <summary>Turns the comments into spaces, so that lines keep their numbers. Text that is not JSON comes back as it is.</summary>
    public static string Blank(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var reader = new Utf8JsonReader(bytes, new() { CommentHandling = JsonCommentHandling.Allow, AllowTrailingCommas = true });
        byte[]? blanked = null;
        try
        {
            while (reader.Read())
            {
                if (reader.TokenType != JsonTokenType.Comment)
                {
                    continue;
                }

                blanked ??= [.. bytes];
                for (long i = reader.TokenStartIndex; i < reader.BytesConsumed; i++)
                {
                    blanked[i] = bytes[i] == '\n' ? bytes[i] : (byte)' ';
                }
            }
        }
        catch (JsonException)
        {
            return text;
        }

        return blanked is null ? text : Encoding.UTF8.GetString(blanked);
    }
}
