namespace RenderFarm.Reports.Answers;

/// <summary>A column that is the same in every row of a run.</summary>
/// <param name="Origin">What the user gives to set it.</param>
internal sealed record SettingColumn(string Name, string Origin, bool IsNumber = false)
{
    public static readonly SettingColumn Sets = new("sets", "the sets");
    public static readonly SettingColumn Directions = new("directions", "the directions");
    public static readonly SettingColumn Sound = new("sound", "--sound");
    public static readonly SettingColumn Headphones = new("headphones", "--headphones");
    public static readonly SettingColumn Interpolation = new("interpolation", "--interpolation");
    public static readonly SettingColumn Equalize = new("equalize", "--equalize");
    public static readonly SettingColumn PracticeTrials = new("practice_trials", "--practice", IsNumber: true);
    public static readonly SettingColumn Seed = new("seed", "--seed", IsNumber: true);
    public static readonly SettingColumn Engine = new("engine", "the engine's version", IsNumber: true);
    public static readonly SettingColumn Order = new("order", "--order");
    public static readonly SettingColumn Repeats = new("repeats", "--repeats", IsNumber: true);
    public static readonly SettingColumn Kept = new("kept", "--count or --grid");
    public static readonly SettingColumn TrialsPerSet = new("trials_per_set", "--trials", IsNumber: true);

    public static SettingColumn[] Of(TestKind test)
    {
        SettingColumn[] own = test == TestKind.Localization ? [Order, Repeats] : [Kept, TrialsPerSet];
        return [Sets, Directions, Sound, Headphones, Interpolation, Equalize, .. own, PracticeTrials, Seed, Engine];
    }
}
