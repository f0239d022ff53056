namespace RenderFarm.Shared;

public static class EnumWords
{
    /// <summary>The value as commands, routes and messages spell it.</summary>
    public static string Word(this Enum value) => value.ToString().ToLowerInvariant();
}
