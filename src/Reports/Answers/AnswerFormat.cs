namespace RenderFarm.Reports.Answers;

/// <summary>The columns of a file of answers. Every row holds its run's settings, so rows can be sorted and files joined.</summary>
internal static class AnswerFormat
{
    public const int Version = 1;
    public const int MaxTrials = 100_000;

    private const string Inside = "inside";
    private const string Outside = "outside";
    private const string Practice = "practice";
    private const string Scored = "scored";

    /// <summary>The last one is never read, so a row that is cut short within it has lost nothing.</summary>
    public static string[] Columns(TestKind test)
    {
        string[] answer = test == TestKind.Localization
            ? ["answer_head", "answer_azimuth", "answer_elevation"]
            : ["nearest_kept", "measured", "x", "answer", "correct"];
        return
        [
            "format", "test", "run", "listener", "trial", "trials", "phase", "set", "azimuth", "elevation",
            .. answer, "plays", "response_ms", .. SettingColumn.Of(test).Select(setting => setting.Name), "saved_at",
        ];
    }

    /// <summary>A row's cells by column, as they stand in the file.</summary>
    public static Dictionary<string, string> Write(RunDescription run, Answer answer, int plays, long responseMilliseconds, DateTime utc)
    {
        Presentation presented = answer.Presented;
        var cells = new Dictionary<string, string>
        {
            ["format"] = $"{Version}",
            ["test"] = AnswerRow.Word(run.Test),
            ["run"] = SpreadsheetText.ToCell(run.Id),
            ["listener"] = SpreadsheetText.ToCell(run.Listener),
            ["trial"] = $"{presented.Trial}",
            ["trials"] = $"{run.Trials}",
            ["phase"] = presented.IsPractice ? Practice : Scored,
            ["set"] = SpreadsheetText.ToCell(presented.Set),
            ["azimuth"] = Degrees(presented.AzimuthDegrees),
            ["elevation"] = Degrees(presented.ElevationDegrees),
            ["plays"] = $"{plays}",
            ["response_ms"] = $"{responseMilliseconds}",
            ["saved_at"] = $"{utc:s}Z",
        };
        foreach (SettingColumn setting in SettingColumn.Of(run.Test))
        {
            string value = run.Settings[setting.Name];
            cells[setting.Name] = setting.IsNumber ? value : SpreadsheetText.ToCell(value);
        }

        if (answer is LocalizationAnswer heard)
        {
            cells["answer_head"] = heard.AzimuthDegrees is null ? Inside : Outside;
            cells["answer_azimuth"] = heard.AzimuthDegrees is { } azimuth ? Degrees(azimuth) : "";
            cells["answer_elevation"] = AnswerRow.Word(heard.Elevation);
        }
        else if (answer is AbxAnswer chosen)
        {
            cells["nearest_kept"] = Degrees(chosen.NearestKeptDegrees);
            cells["measured"] = AnswerRow.Word(chosen.Measured);
            cells["x"] = AnswerRow.Word(chosen.X);
            cells["answer"] = AnswerRow.Word(chosen.Choice);
            cells["correct"] = chosen.IsCorrect ? "1" : "0";
        }

        return cells;
    }

    /// <exception cref="Formats.InputException">A cell cannot be read.</exception>
    public static SavedAnswer Read(AnswerRow row)
    {
        if (row.Whole("format", 1, int.MaxValue) > Version)
        {
            throw row.Reject("format", $"this RenderFarm reads format {Version}, so use a newer one.");
        }

        RunDescription run = ReadRun(row);
        var presented = new Presentation(
            row.Whole("trial", 1, run.Trials),
            row.OneOf("phase", Practice, Scored) == Practice,
            row.Text("set"),
            row.Number("azimuth", -360, 360),
            row.Number("elevation", -90, 90));
        Answer answer = run.Test == TestKind.Localization ? ReadLocalization(row, presented) : ReadAbx(row, presented);
        return new SavedAnswer(row.Place, run, answer);
    }

    /// <summary>Adding 0 turns a negative zero into a plain one.</summary>
    public static string Degrees(double degrees) => $"{Math.Round(degrees, 2) + 0.0:0.##}";

    private static RunDescription ReadRun(AnswerRow row)
    {
        TestKind test = row.Choice<TestKind>("test");
        Dictionary<string, string> settings = SettingColumn.Of(test).ToDictionary(
            setting => setting.Name, setting => setting.IsNumber ? $"{row.Whole(setting.Name, 0, int.MaxValue)}" : row.Text(setting.Name));
        return new RunDescription(row.Text("run"), test, row.Text("listener"), row.Whole("trials", 1, MaxTrials), settings);
    }

    private static LocalizationAnswer ReadLocalization(AnswerRow row, Presentation presented)
    {
        bool isInside = row.OneOf("answer_head", Inside, Outside) == Inside;
        if (isInside && !row.IsEmpty("answer_azimuth"))
        {
            throw row.Reject("answer_azimuth", "an answer inside the head has no azimuth, so empty this cell or correct `answer_head`.");
        }

        double? azimuth = isInside ? null : row.Number("answer_azimuth", -360, 360);
        return new LocalizationAnswer(presented, azimuth, row.Choice<ElevationClass>("answer_elevation"));
    }

    private static AbxAnswer ReadAbx(AnswerRow row, Presentation presented) => new(
        presented,
        row.Number("nearest_kept", 0, 180),
        row.Choice<AbxChoice>("measured"),
        row.Choice<AbxChoice>("x"),
        row.Choice<AbxChoice>("answer"));
}
