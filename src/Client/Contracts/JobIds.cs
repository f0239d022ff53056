using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace RenderFarm.Client.Contracts;

/// <summary>The client names a job, which is what makes a submission safe to repeat.</summary>
public static partial class JobIds
{
    public const string Rule = "A job's id is 1 to 64 letters, digits, '-' and '_', and starts with a letter or a digit.";

    public static string New() => RandomNumberGenerator.GetHexString(16, lowercase: true);

    public static bool IsValid(string id) => Pattern().IsMatch(id);

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9_-]{0,63}\z")]
    private static partial Regex Pattern();
}
