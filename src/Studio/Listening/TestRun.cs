using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using RenderFarm.Reports.Answers;
using RenderFarm.Studio.Hosting;
using RenderFarm.Studio.Listening.Plans;
using RenderFarm.Studio.Listening.Stimuli;

namespace RenderFarm.Studio.Listening;

/// <summary>Takes one listener through a plan. Only the first unanswered trial can be heard or answered.</summary>
internal sealed class TestRun
{
    private readonly Lock _lock = new();
    private readonly TestPlan _plan;
    private readonly AnswerLog _log;
    private readonly Action<string> _warn;
    private readonly RunDescription _description;
    private readonly HashSet<int> _answered;

    /// <exception cref="Formats.InputException">The file holds answers to another plan.</exception>
    public TestRun(TestPlan plan, AnswerLog log, string listener, Action<string> warn)
    {
        Resumption.RequireSameRun(log.Earlier, listener, plan);
        string id = log.Earlier is [var first, ..] ? first.Run.Id : $"run-{RandomNumberGenerator.GetHexString(10, lowercase: true)}";
        (_plan, _log, _warn) = (plan, log, warn);
        _description = new RunDescription(id, plan.Test, listener, plan.Trials.Count, plan.Settings);
        _answered = [.. log.Earlier.Select(saved => saved.Answer.Presented.Trial)];
    }

    public string Listener => _description.Listener;

    public PageState State
    {
        get
        {
            lock (_lock)
            {
                int? next = _plan.Trials.FirstOrDefault(trial => !_answered.Contains(trial.Presented.Trial))?.Presented.Trial;
                int practice = _plan.Trials.Count(trial => trial.Presented.IsPractice);
                return new PageState(AnswerRow.Word(_plan.Test), _description.Id, next, _plan.Trials.Count, practice, _answered.Count);
            }
        }
    }

    public byte[] ChannelCheck(string ear) => Wav(_plan.ChannelChecks, ear);

    public byte[] Sound(string run, int trial, string name) => Wav(Current(run, trial).Sounds, name);

    public AnswerReceipt Save(string run, int number, GivenAnswer given)
    {
        lock (_lock)
        {
            Trial trial = Current(run, number);
            Answer answer = AnswerOf(trial, given);
            try
            {
                _log.Append(AnswerFormat.Write(_description, answer, given.Plays, given.ResponseMilliseconds, DateTime.UtcNow));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The cause names the file, and its name may be that of a set.
                _warn($"The answer to trial {number} is not saved: {error.Message.TrimEnd('.')}.");
                throw new RequestException(
                    StatusCodes.Status503ServiceUnavailable, "Your answer is not saved; the terminal that runs the test says why.");
            }

            _answered.Add(number);
            return new AnswerReceipt(State, trial.Presented.IsPractice ? FeedbackOn(trial) : null);
        }
    }

    private static Feedback FeedbackOn(Trial trial) => trial is AbxTrial abx
        ? new Feedback(null, null, AnswerRow.Word(abx.X))
        : new Feedback(trial.Presented.AzimuthDegrees, AnswerRow.Word(trial.Presented.Elevation), null);

    private static Answer AnswerOf(Trial trial, GivenAnswer given)
    {
        if (given.Plays < 1 || given.ResponseMilliseconds < 0)
        {
            throw Invalid("An answer has `plays` from 1, and `responseMs` from 0.");
        }

        if (trial is AbxTrial abx)
        {
            return new AbxAnswer(trial.Presented, abx.NearestKeptDegrees, abx.Measured, abx.X, Choice<AbxChoice>("choice", given.Choice));
        }

        double? azimuth = given switch
        {
            { InsideHead: true, AzimuthDegrees: null } => null,
            { InsideHead: false, AzimuthDegrees: >= -360 and <= 360 and double degrees } => Direction.Of(degrees, 0).AzimuthDegrees,
            _ => throw Invalid("An answer has either `insideHead`, or an `azimuth` from -360 to 360."),
        };
        return new LocalizationAnswer(trial.Presented, azimuth, Choice<ElevationClass>("elevation", given.Elevation));
    }

    private static T Choice<T>(string member, string? word)
        where T : struct, Enum
    {
        T[] choices = Enum.GetValues<T>();
        string[] words = Array.ConvertAll(choices, AnswerRow.Word);
        int index = Array.IndexOf(words, word);
        return index >= 0 ? choices[index] : throw Invalid($"`{member}` is one of: {string.Join(", ", words)}.");
    }

    private static RequestException Invalid(string message) => new(StatusCodes.Status400BadRequest, message);

    private Trial Current(string run, int number) => run == _description.Id && number == State.Trial
        ? _plan.Trials[number - 1]
        : throw new RequestException(StatusCodes.Status409Conflict, "The test is at another trial now.");

    private byte[] Wav(IReadOnlyDictionary<string, Stimulus> sounds, string name) => sounds.TryGetValue(name, out Stimulus? stimulus)
        ? _plan.Renderer.Wav(stimulus)
        : throw new RequestException(StatusCodes.Status404NotFound, $"The sounds here are: {string.Join(", ", sounds.Keys)}.");
}
