using System.Globalization;

namespace RenderFarm.Formats.Documents;

/// <summary>A value in a document, which knows where it stands and so can say what is wrong with it.</summary>
/// <param name="Path">Such as <c>sources[2].gain</c>, which finds the place even in JSON on a single line.</param>
internal sealed record Field(Element Element, int Line, string Path, Problems Problems)
{
    private const int LongestQuoted = 60;

    public string? Scalar => (Element as ScalarElement)?.Text;

    public bool IsNumber => TryNumber(out _);

    public bool IsWord => Element is ScalarElement && !IsNumber;

    /// <summary>The value as a message shows it.</summary>
    public string Shown => Element switch
    {
        ListElement list => $"a list of {list.Items.Count}",
        MapElement => "a map",
        _ when Scalar is null or "" => "an empty value",
        _ => Scalar.Length > LongestQuoted ? $"`{Scalar[..LongestQuoted]}...`" : $"`{Scalar}`",
    };

    public void Report(string message) => Problems.Add(Line, Path, message);

    public void Warn(string message) => Problems.Warn(Line, Path, message);

    public void Warn(IEnumerable<string> messages)
    {
        foreach (string message in messages)
        {
            Warn(message);
        }
    }

    /// <summary>Records a problem, and gives the exception with which to leave this value.</summary>
    public ValueAbandonedException Reject(string message)
    {
        Report(message);
        return new ValueAbandonedException();
    }

    /// <summary>As <see cref="Reject"/>, for what is wrong whatever the other values are.</summary>
    public ValueAbandonedException Mistake(string message)
    {
        Problems.HasMistake = true;
        return Reject(message);
    }

    /// <summary>Reads the value; if that fails, its problem has been recorded and a stand-in lets reading go on.</summary>
    public T Attempt<T>(Func<Field, T> read, T standIn)
    {
        try
        {
            return read(this);
        }
        catch (ValueAbandonedException)
        {
            return standIn;
        }
    }

    /// <summary>Reads the file that this value names, and reports the file's problems at this line.</summary>
    public T File<T>(Func<string, T> open)
    {
        string name = Text("a file name");
        try
        {
            return open(name);
        }
        catch (InputException error)
        {
            throw Mistake(error.Message);
        }
    }

    public bool Is(string word) => string.Equals(Scalar, word, StringComparison.OrdinalIgnoreCase);

    public string Text(string meaning) => string.IsNullOrWhiteSpace(Scalar)
        ? throw Mistake($"{Shown} is not {meaning}; write one.")
        : Scalar;

    public double Number(double min, double max, string unit)
    {
        string wanted = $"write a number from {min:0.######} to {(decimal)max}{(unit == "" ? "" : $" ({unit})")}.";
        return !TryNumber(out double value)
            ? throw Mistake(
                $"{Shown} is not a number; {(Scalar?.Contains(',') == true ? "use a decimal point, and no other marks." : wanted)}")
            : value >= min && value <= max ? value
            : Element is ScalarElement { IsDrawn: true } ? throw Reject($"{Scalar} is out of range; {wanted}")
            : throw Mistake($"{Scalar} is out of range; {wanted}");
    }

    public long Whole(long min, long max, string unit = "") =>
        Number(min, max, unit) is var value && double.IsInteger(value)
            ? (long)value
            : throw Mistake($"{Scalar} is not a whole number; round it.");

    public bool Flag() =>
        Is("true") || Is("yes") || Is("on")
            || (Is("false") || Is("no") || Is("off") ? false : throw Mistake($"{Shown} is neither; write true or false."));

    /// <summary>One of some words, in any letter case; returned as it is spelled in the list.</summary>
    public string Word(params IReadOnlyCollection<string> words) =>
        words.FirstOrDefault(Is) ?? throw Mistake($"{Shown} is not known here; {Spelling.Suggest(Scalar ?? "", words)}");

    public TEnum Choice<TEnum>()
        where TEnum : struct, Enum =>
        Enum.Parse<TEnum>(Word(Array.ConvertAll(Enum.GetNames<TEnum>(), name => name.ToLowerInvariant())), ignoreCase: true);

    public Field[] Items(string example) => Element is ListElement list
        ? [.. list.Items.Select((item, i) => new Field(item, item.Line, $"{Path}[{list.StatedIndices?[i] ?? i}]", Problems))]
        : throw Mistake($"{Shown} is not a list; write it as {example}.");

    /// <summary>The entries of a map whose keys are the user's to choose.</summary>
    public IEnumerable<(string Key, Field Value)> Entries(string example) => Element is MapElement map
        ? map.Entries.Select(
            entry => (entry.Key, new Field(entry.Value, entry.Line, Path == "" ? entry.Key : $"{Path}.{entry.Key}", Problems)))
        : throw Mistake($"{Shown} is not a map; write it as {example}.");

    /// <summary>Lets a plain value stand for a map that has it under one key.</summary>
    public Field OrShortFor(string key) =>
        Element is ScalarElement ? this with { Element = new MapElement(Line, [new MapEntry(Line, key, Element)]) } : this;

    /// <summary>A map with fixed keys. Any other key is a problem.</summary>
    public Section Section(params string[] keys) => new(this, keys);

    private bool TryNumber(out double value) =>
        double.TryParse(Scalar?.Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
}
