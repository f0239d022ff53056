using System.Net;
using RenderFarm.Client.Contracts;
using RenderFarm.Farm.Tests.Harness;
using RenderFarm.Shared.Clustering;
using RenderFarm.Storage;

namespace RenderFarm.Farm.Tests.Operations;

public sealed class DashboardTests
{
    private const string Token = "open-sesame";
    private const string Script = "<script>document.title='x'</script>";
    private const string Image = "<img src=x onerror=\"document.title='x'\">";
    private const string Override = "song\u202e3pm.yaml";

    [Fact]
    public async Task A_person_with_only_a_keyboard_logs_in_steers_a_job_and_hears_a_result()
    {
        using var farm = new TestFarm { Environment = { ["RENDERFARM_TOKEN"] = Token } };
        farm.Use(TestFarm.Connect(farm.Url, Token));
        RenderFarmProcess coordinator = farm.Coordinator(), steady = farm.Node(), victim = farm.Node();
        await farm.NodesAsync(steady, victim);
        await using TestBrowser browser = await TestBrowser.OpenAsync(farm.Url);
        browser.Page.Dialog += async (_, asked) => await asked.Dialog.Accept();

        await browser.ShowsAsync("#login", "needs its token");
        await browser.Page.Keyboard.TypeAsync("wrong\n");
        await browser.ShowsAsync("#login", "That token is wrong");
        await browser.Page.Keyboard.TypeAsync($"{Token}\n");
        await browser.ShowsAsync("#jobs", "No jobs yet");

        // The page finds all that follows out by itself.
        string job = await farm.SubmitAsync(TestScene.Endless.Named(Script), segment: 4);
        await browser.ShowsAsync("#jobs tbody", @"(?s)^ ?<script>.*running.*\d+%.*\d (s|min|h) left");
        await browser.ShowsAsync(
            "#nodes", $@"{MemberSettings.MachineName} {steady.Address}\s+active\s+[1-9]\d*% of 1 thread\s+[1-9]\d+ MB");
        await browser.PressAsync(Script);
        await browser.ShowsAsync("#job .legend", $"(?s){steady.Address}: [1-9].*{victim.Address}: [1-9]");
        victim.Kill();
        await browser.UntilAsync("document.querySelector('.cell.retried')");
        await browser.ShowsAsync("#job summary", "came to nothing");
        string[] colours = await browser.ValueAsync<string[]>(
            "['.legend li:nth-child(1) .swatch', '.legend li:nth-child(2) .swatch', '#nodes tbody tr', '.cell']"
            + ".map(selector => document.querySelector(selector).style.getPropertyValue('--colour'))");
        Assert.NotEqual(colours[0], colours[1]);
        Assert.Equal(colours[0], colours[2]);
        Assert.Contains(colours[3], colours[..2]);
        await browser.ShowsAsync("#throughput", @"at most [1-9][\d.]*× real time");
        await browser.SaveAsync("dashboard-wide");

        (string Button, JobState State)[] steps =
        [
            ("Pause", JobState.Paused), ("Resume", JobState.Running), ("Cancel", JobState.Cancelled),
            ("Retry", JobState.Running), ("Cancel", JobState.Cancelled),
        ];
        foreach ((string button, JobState state) in steps)
        {
            await browser.PressAsync($"{button} {Script}");
            await browser.ShowsAsync("#job .state", $"(?i){state}");
            Assert.Equal(state, (await farm.JobAsync(job)).State);
        }

        Assert.Equal($"Retry {Script}", await browser.FocusAsync());
        await browser.Page.Keyboard.PressAsync("Escape");
        await browser.UntilAsync("document.getElementById('job').hidden");

        await farm.SubmitAsync(TestScene.Short.Named(Image));
        await browser.ShowsAsync("#jobs tbody", "(?s)^ ?<img.*done.*took");
        await browser.PressAsync(Image);
        await browser.UntilAsync("document.querySelector('audio').duration === 1");
        await AssertLinkOpensOnlyTheResultAsync(await browser.ValueAsync<string>("document.querySelector('[data-field=download]').href"));

        await SteerSeveralJobsAsync(farm, browser);

        await browser.Page.SetViewportAsync(new() { Width = 320, Height = 640 });
        Assert.Equal(320, await browser.ValueAsync<int>("document.documentElement.scrollWidth"));
        await browser.SaveAsync("dashboard-narrow");

        coordinator.Kill();
        await browser.ShowsAsync("#outage", "does not answer");
        farm.Start(coordinator.Arguments);
        await browser.ShowsAsync("#job .legend", "no longer on record");
        await browser.UntilAsync("document.getElementById('outage').hidden");

        // The node joins the new coordinator a little after the page has found it.
        await browser.UntilAsync($"document.querySelector('[aria-label=\"Drain {steady.Address}\"]') !== null");
        await browser.PressAsync($"Drain {steady.Address}");
        await steady.ExpectAsync(0);

        Assert.Equal("""["RenderFarm",1,1]""", await browser.ValueAsync<string>(
            "JSON.stringify([document.title, document.scripts.length, document.images.length])"));
        Assert.Empty(browser.Faults);
        Assert.All(browser.Requests, url => Assert.Matches($"^({farm.Url}|data:)(?!.*{Token})", url));
    }

    private static async Task SteerSeveralJobsAsync(TestFarm farm, TestBrowser browser)
    {
        string[] ids = [await farm.SubmitAsync(TestScene.Endless.Named(Override)), await farm.SubmitAsync(TestScene.Endless.Named("Song"))];
        await browser.Page.TypeAsync("[type=search]", "SONG");
        await browser.UntilAsync("document.querySelectorAll('#jobs tbody tr').length === 2 && !/<img/.test(jobs.innerText)");
        await browser.ShowsAsync("#jobs tbody", @"song\\u202e3pm\.yaml");

        await browser.PressAsync("Select all that are shown", key: "Space");
        await browser.ShowsAsync("#selection", "2 jobs selected");
        await browser.PressAsync("Pause the selected jobs");
        await browser.ShowsAsync("#jobs tbody", "(?s)paused.*paused");
        await browser.Page.TypeAsync("#selection input", "7\n");
        await browser.ShowsAsync("#jobs tbody", "(?s)priority 70?\\b.*priority 70?\\b");
        await browser.SaveAsync("dashboard-selection");
        await browser.PressAsync("Delete the selected jobs");
        await browser.ShowsAsync("#jobs", "No job matches");
        Assert.DoesNotContain(await farm.Client.JobsAsync(Wait.Cancel), job => ids.Contains(job.Id));

        await browser.PressAsync("Log: 2 lines");
        await browser.ShowsAsync("#job .log", "(?s)submitted: <img.*done");
    }

    private static async Task AssertLinkOpensOnlyTheResultAsync(string link)
    {
        using var http = new HttpClient();
        Assert.Equal(await TestScene.Short.Rendered, BlobId.Of(await http.GetByteArrayAsync(link, Wait.Cancel)));
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync(link.Replace("/result?", "?"), Wait.Cancel)).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync(link.Split('?')[0], Wait.Cancel)).StatusCode);
    }
}
