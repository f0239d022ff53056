using PuppeteerSharp.Input;
using static RenderFarm.Studio.Tests.Editor.StudioPage;

namespace RenderFarm.Studio.Tests.Editor;

public sealed class EditingInBrowserTests
{
    private const string Scene = """
        # A small room.
        sampleRate: 8000
        duration: 4
        room:
          shoebox: [8, 6, 3]
          reverb: {type: none}
          reflectionOrder: 1
        listener:
          position: [4, 3, 1.5]   # the sofa
        sources:
          - name: walker
            signal: pink
            trajectory:
              keyframes:
                - {time: 0, position: [1, 1, 1]}
                - {time: 4, position: [7, 1, 1]}   # the door

        """;

    [Fact]
    public async Task The_pointer_edits_the_text_and_changes_made_elsewhere_are_followed_and_never_saved_over()
    {
        await using RunningStudio studio = await RunningStudio.StartAsync(Scene.ReplaceLineEndings("\r\n"));
        await using TestBrowser browser = await studio.OpenAsync();
        string listener = $"{Named("listener in the plan")} .shape";
        string door = $"{Named("walker, keyframe at 4 s in the plan")} .shape";
        decimal[] sofa = await browser.CentreOfAsync(listener);
        decimal metre = ((await browser.CentreOfAsync(door))[0] - sofa[0]) / 3;

        await browser.DragAsync(door, [sofa[0] + (3 * metre), sofa[1] - (2 * metre)]);
        await browser.ShowsAsync("#lines .selected", @"\[7, (5|4\.9|5\.0|5\.1)\d?, 1\]}   # the door");
        await browser.Page.ClickAsync("#undo");
        await browser.HasTextAsync(Scene);
        await browser.HasValueAsync("y", "1");

        await browser.DragAsync(listener, [sofa[0] + (5 * metre), sofa[1]]);
        await browser.ShowsAsync("#notice", "Nothing was changed. listener.position: .*outside the room");
        await browser.DragAsync("#plan .turn circle", [sofa[0], sofa[1] - 60]);
        await browser.HasTextAsync("# the sofa\n  orientation: {yaw: 90}\n");
        await browser.Page.SelectAsync(Named("Material of floor"), "carpet");
        await browser.HasTextAsync("reflectionOrder: 1\n  materials: {floor: carpet}\n");
        Assert.Equal(Scene, studio.Saved.ReplaceLineEndings("\n"));

        // Another editor changes a line that the page has left alone.
        studio.Folder.Write("scene.yaml", studio.Saved.Replace("duration: 4", "duration: 5"));
        await browser.ShowsAsync("#clock", "/ 5.00 s");
        await browser.Page.ClickAsync("#undo");
        await browser.HasValueAsync("Material of floor", "");
        Assert.Contains("duration: 5", await browser.TextAsync());
        await browser.Page.ClickAsync("#save");
        await browser.ShowsAsync("#saved", "Saved");
        Assert.Equal((await browser.TextAsync()).Replace("\n", "\r\n"), studio.Saved);
        Assert.Contains("yaw: 90", studio.Saved);

        await browser.TypeOverAsync("[8, 6, 3]", "[8, 6]");
        await browser.ShowsAsync("#messages", "Line 5.*room.shoebox: a list of 2 is not three numbers");
        await browser.ShowsAsync("#lines .mistake", @"^  shoebox: \[8, 6\]$");

        // And then the line that the page has changed too.
        string theirs = studio.Saved.Replace("[8, 6, 3]", "[9, 6, 3]");
        studio.Folder.Write("scene.yaml", theirs);
        await browser.ShowsAsync("#conflict", "changed elsewhere");
        await browser.Page.ClickAsync("#save");
        await browser.ShowsAsync("#notice", "was not saved over");
        await browser.SaveAsync("studio-conflict");
        Assert.Equal(theirs, studio.Saved);
        await browser.Page.ClickAsync("#take-file");
        await browser.HasTextAsync("[9, 6, 3]");
        await browser.UntilAsync("!document.querySelector('#messages li') && document.getElementById('conflict').hidden");
        await AssertMergesAsync(browser);
        browser.AssertWellBehaved(studio);
    }

    [Fact]
    public async Task The_keyboard_alone_moves_turns_adds_chooses_undoes_and_saves()
    {
        await using RunningStudio studio = await RunningStudio.StartAsync(Scene);
        await using TestBrowser browser = await studio.OpenAsync();
        IKeyboard keys = browser.Page.Keyboard;

        await browser.PressAsync("walker, keyframe at 4 s in the plan", "ArrowUp");
        await keys.PressWithAsync("Shift", "ArrowLeft");
        await browser.HasTextAsync("{time: 4, position: [6, 1.1, 1]}   # the door");
        await browser.PressAsync("listener in the plan", "q");
        await browser.HasTextAsync("orientation: {yaw: 5}");
        await browser.PressAsync("listener in the side view", "ArrowDown");
        await browser.HasTextAsync("position: [4, 3, 1.4]   # the sofa");
        await keys.PressWithAsync("Control", "z");
        await browser.HasTextAsync("position: [4, 3, 1.5]");
        await keys.PressWithAsync("Control", "y");
        await browser.HasTextAsync("position: [4, 3, 1.4]");

        await browser.PressAsync("Add a source");
        await keys.PressAsync("Tab");
        await keys.TypeAsync("bell\n");
        await browser.HasTextAsync("# the door\n  - name: bell\n    signal: pink\n    position: [6, 3, 1.4]\n");
        await browser.PressAsync("HRTF", "k");
        await browser.HasTextAsync("hrtf: kemar");
        await keys.PressWithAsync("Control", "s");
        await browser.ShowsAsync("#saved", "Saved");
        Assert.Equal(await browser.TextAsync(), studio.Saved);

        await browser.PressAsync("Azimuth", "Backspace");
        await keys.TypeAsync("-90\n");
        await browser.ShowsAsync("#correlation-figures", @"IACC 0\.\d\d, ITD -[67]\d\d µs");
        await browser.SaveAsync("studio-keyboard");
        browser.AssertWellBehaved(studio);
    }

    [Fact]
    public async Task A_mesh_and_a_track_are_shown_once_they_are_there_and_names_stay_text()
    {
        const string Name = "<img src=x>&amp;";
        const string Json = $$"""
            {
              // Modelled elsewhere.
              "sampleRate": 8000, "duration": 2,
              "room": {"mesh": "hall.obj", "reverb": {"type": "none"}, "reflectionOrder": 1},
              "sources": [{"name": "{{Name}}", "signal": "pink", "trajectory": {"file": "<b>.csv"} }]
            }
            """;
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a file whose name has angle brackets.");
        await using RunningStudio studio = await RunningStudio.StartAsync(Json, "<i>.json");
        studio.Folder.Write("hall.obj", Obj.Prism([[0, 0], [8, 0], [8, 3], [4, 3], [4, 6], [0, 6]], 0, 3, "<u>stone"));
        await using TestBrowser browser = await studio.OpenAsync();
        await browser.ShowsAsync("#messages", "Line 5.*<b>.csv: there is no such file");

        studio.Folder.Write("<b>.csv", "0,1,5,1\n1,2,2,1\n2,7,1,1\n");
        await browser.ShowsAsync("#body-note", $"`{Name}` follows the track in <b>.csv, so it cannot be dragged");
        await browser.DragAsync($"{Named($"{Name} in the plan")} .shape", [600, 300]);
        await browser.ShowsAsync("#notice", "cannot be dragged");
        await browser.Page.ClickAsync("#surfaces summary");
        await browser.ShowsAsync("#surface-choices", "<u>stone");
        await browser.Page.SelectAsync(Named("Material of <u>stone"), "brick");
        await browser.HasTextAsync("""reflectionOrder": 1, "materials": {"<u>stone": "brick"}},""");
        await browser.SaveAsync("studio-mesh");

        Assert.Equal(1, await browser.ValueAsync<int>("document.querySelectorAll('#plan .route').length"));
        Assert.Equal(0, await browser.ValueAsync<int>("document.querySelectorAll('main img, b, i, u').length"));
        browser.AssertWellBehaved(studio);
    }

    /// <summary>Each letter stands for a line. Both sides start from `abcde`, and null is a conflict.</summary>
    private static async Task AssertMergesAsync(TestBrowser browser)
    {
        (string Ours, string Theirs, string? Merged)[] cases =
        [
            ("Xbcde", "aYcde", "XYcde"), ("XbcdZ", "abYde", "XbYdZ"), ("acde", "abcdeY", "acdeY"), ("aXcde", "aXcdY", "aXcdY"),
            ("aXcde", "aYcde", null), ("abXcde", "abYcde", null), ("ae", "abYde", null), ("aXcde", "", null),
        ];
        foreach ((string ours, string theirs, string? merged) in cases)
        {
            string texts = $"['abcde', '{ours}', '{theirs}'].map(letters => [...letters].join('\\n'))";
            string call = $"import('/studio/merge.js').then(({{ merge }}) => merge(...{texts})?.replaceAll('\\n', '') ?? null)";
            Assert.Equal(merged, await browser.ValueAsync<string?>(call));
        }
    }
}
