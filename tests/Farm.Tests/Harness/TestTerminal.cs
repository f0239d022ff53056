namespace RenderFarm.Farm.Tests.Harness;

/// <summary>The real executable on a real terminal, which is a tmux server of the test's own.</summary>
internal sealed class TestTerminal : IDisposable
{
    private readonly TempFolder _folder = new();

    /// <param name="home">Where the program keeps what it remembers.</param>
    public TestTerminal(TempFolder home, string call) => Tmux(
        "new-session", "-d", "-x", "140", "-y", "40",
        $"trap : INT; XDG_DATA_HOME='{home.Root}' '{RenderFarmProcess.Executable}' {call}; echo status $?; cat");

    public void Press(params string[] keys) => Tmux(["send-keys", .. keys]);

    public Task ShowsAsync(string text) =>
        Wait.ForAsync(() => Task.FromResult(Tmux("capture-pane", "-p")), screen => screen.Contains(text), text);

    public void Dispose()
    {
        Tmux("kill-server");
        _folder.Dispose();
    }

    private string Tmux(params string[] arguments) =>
        Tools.Run(_folder, ["tmux", "-u", "-f", "/dev/null", "-S", _folder["socket"], .. arguments]);
}
