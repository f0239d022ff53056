using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RenderFarm.Web;

namespace RenderFarm.Studio.Listening;

internal static class TestRoutes
{
    private const string Wav = "audio/wav";

    /// <summary>A trial's address names its run, so that a tab left over from another run can answer nothing.</summary>
    /// <param name="finished">Called once the page has been told that the last answer is saved.</param>
    public static void Map(IEndpointRouteBuilder app, TestRun test, Action finished)
    {
        app.MapEmbeddedPage(typeof(TestRoutes).Assembly, "listening");
        app.MapGet("/state", () => test.State);
        app.MapGet("/channel-checks/{ear}", (string ear) => Results.Bytes(test.ChannelCheck(ear), Wav));

        RouteGroupBuilder trial = app.MapGroup("/runs/{run}/trials/{number:int}");
        trial.MapGet("/sounds/{name}", (string run, int number, string name) => Results.Bytes(test.Sound(run, number, name), Wav));
        trial.MapPost("/answer", (string run, int number, GivenAnswer answer, HttpResponse response) =>
        {
            AnswerReceipt receipt = test.Save(run, number, answer);
            if (receipt.State.Trial is null)
            {
                response.OnCompleted(() => Task.Run(finished));
            }

            return receipt;
        });
    }
}
