using PrettyPrompt;
using PrettyPrompt.Completion;
using PrettyPrompt.Consoles;
using PrettyPrompt.Documents;
using PrettyPrompt.Highlighting;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;

namespace RenderFarm.Cli.Palettes;

/// <summary>Reads lines with editing, a history that outlasts the session, and a menu of completions.</summary>
internal sealed class ConsolePrompt(Completions completions) : IAsyncDisposable
{
    private readonly Prompt _prompt = new(
        HistoryFile(),
        new Callbacks(completions),
        new KeyByKeyConsole(),
        new PromptConfiguration(TabCompletesAndEnterRuns, prompt: "farm> "));

    private static KeyBindings TabCompletesAndEnterRuns => new(commitCompletion: new(new KeyPressPattern(ConsoleKey.Tab)));

    /// <returns>Null after Ctrl+D. Ctrl+C gives an empty line.</returns>
    public Task<string?> ReadAsync() => Task.Run(async () => await _prompt.ReadLineAsync() switch
    {
        KeyPressCallbackResult => null,
        var result => result.IsSuccess ? result.Text : "",
    });

    public ValueTask DisposeAsync() => _prompt.DisposeAsync();

    private static string? HistoryFile()
    {
        string path = ServerOptions.DefaultFolder("console-history");
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.AppendAllText(path, "");
            return path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Output.Warning($"the history will end with this session, since {path} cannot be written.");
            return null;
        }
    }

    /// <summary>
    /// The library takes keys that come together for a paste, and drops Enter from it. Over SSH, typing comes that way too.
    /// </summary>
    private sealed class KeyByKeyConsole : SystemConsole, IConsole
    {
        private bool _isInSequence;

        bool IConsole.KeyAvailable
        {
            get
            {
                _isInSequence = _isInSequence && KeyAvailable;
                return _isInSequence;
            }
        }

        ConsoleKeyInfo IConsole.ReadKey(bool intercept)
        {
            ConsoleKeyInfo key = ReadKey(intercept);
            _isInSequence |= key.Key == ConsoleKey.Escape;
            return key;
        }
    }

    private sealed class Callbacks(Completions completions) : PromptCallbacks
    {
        private static readonly ConsoleKeyInfo OpenMenu = new(' ', ConsoleKey.Spacebar, shift: false, alt: false, control: true);

        private bool _isMenuOpen;
        private bool _isRequested;

        protected override Task CompletionWindowOpenedAsync(string text, int caret, CancellationToken cancellationToken)
        {
            _isMenuOpen = true;
            return Task.CompletedTask;
        }

        protected override Task CompletionWindowClosedAsync(string text, int caret, CancellationToken cancellationToken)
        {
            _isMenuOpen = false;
            return Task.CompletedTask;
        }

        protected override Task<KeyPress> TransformKeyPressAsync(
            string text, int caret, KeyPress keyPress, CancellationToken cancellationToken)
        {
            _isRequested = keyPress.ConsoleKeyInfo.Key == ConsoleKey.Tab && !_isMenuOpen;
            return Task.FromResult(_isRequested ? new KeyPress(OpenMenu) : keyPress);
        }

        protected override IEnumerable<(KeyPressPattern Pattern, KeyPressCallbackAsync Callback)> GetKeyPressCallbacks() =>
        [
            (new KeyPressPattern(ConsoleModifiers.Control, ConsoleKey.D),
                (text, _, _) => Task.FromResult(text is "" ? new KeyPressCallbackResult(text, output: null) : null)),
        ];

        protected override Task<TextSpan> GetSpanToReplaceByCompletionAsync(string text, int caret, CancellationToken cancellationToken)
        {
            int end = text.IndexOf(' ', caret);
            return Task.FromResult(TextSpan.FromBounds(text[..caret].LastIndexOf(' ') + 1, end < 0 ? text.Length : end));
        }

        protected override Task<bool> ShouldOpenCompletionWindowAsync(
            string text, int caret, KeyPress keyPress, CancellationToken cancellationToken) =>
            Task.FromResult(!char.IsControl(keyPress.ConsoleKeyInfo.KeyChar));

        protected override async Task<IReadOnlyList<CompletionItem>> GetCompletionItemsAsync(
            string text, int caret, TextSpan spanToBeReplaced, CancellationToken cancellationToken) =>
        [
            .. (await completions.ForAsync(text[..spanToBeReplaced.Start].Split(' ', StringSplitOptions.RemoveEmptyEntries), _isRequested))
                .Select(entry =>
                    new CompletionItem($"{entry.Word} ", entry.Word, entry.Word, _ => Task.FromResult<FormattedString>(entry.Meaning))),
        ];
    }
}
