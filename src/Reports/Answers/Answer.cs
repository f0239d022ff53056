using System.Globalization;

namespace RenderFarm.Reports.Answers;

public enum TestKind
{
    Localization,
    Abx,
}

public enum ElevationClass
{
    Above,
    Level,
    Below,
}

public enum AbxChoice
{
    A,
    B,
}

/// <summary>What one trial played.</summary>
/// <param name="Trial">Counted from 1, practice included.</param>
/// <param name="AzimuthDegrees">Counter-clockwise from straight ahead.</param>
public sealed record Presentation(int Trial, bool IsPractice, string Set, double AzimuthDegrees, double ElevationDegrees)
{
    private const double LevelWithinDegrees = 15;

    /// <summary>The right answer about the elevation.</summary>
    public ElevationClass Elevation => ElevationDegrees switch
    {
        > LevelWithinDegrees => ElevationClass.Above,
        < -LevelWithinDegrees => ElevationClass.Below,
        _ => ElevationClass.Level,
    };
}

public abstract record Answer(Presentation Presented);

/// <param name="AzimuthDegrees">Null for "inside the head".</param>
public sealed record LocalizationAnswer(Presentation Presented, double? AzimuthDegrees, ElevationClass Elevation) : Answer(Presented);

/// <param name="NearestKeptDegrees">The angle to the closest measurement that the interpolator had.</param>
/// <param name="Measured">Which of the two had the measured response.</param>
public sealed record AbxAnswer(Presentation Presented, double NearestKeptDegrees, AbxChoice Measured, AbxChoice X, AbxChoice Choice)
    : Answer(Presented)
{
    public bool IsCorrect => Choice == X;
}

/// <summary>One listener's pass through one test.</summary>
/// <param name="Trials">How many were planned, practice included.</param>
/// <param name="Settings">By the name of their column.</param>
public sealed record RunDescription(string Id, TestKind Test, string Listener, int Trials, IReadOnlyDictionary<string, string> Settings)
{
    public int Seed => int.Parse(Settings["seed"], CultureInfo.InvariantCulture);
}

/// <summary>One row of a file.</summary>
/// <param name="Place">The file and the line.</param>
public sealed record SavedAnswer(string Place, RunDescription Run, Answer Answer);
