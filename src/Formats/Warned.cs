namespace RenderFarm.Formats;

/// <summary>What was read from a file, with what the reader left out or had to assume.</summary>
/// <param name="Warnings">Without the file's name, since the same content may come under several.</param>
internal sealed record Warned<T>(T Value, IReadOnlyList<string> Warnings)
{
    /// <summary>Hands on the warnings under the file's name, and gives the value.</summary>
    public T Tell(string name, Action<string> warn)
    {
        foreach (string warning in Warnings)
        {
            warn($"{name}: {warning}");
        }

        return Value;
    }
}
