using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Dispatch;
using Akka.Event;
using Microsoft.Extensions.Logging;

namespace RenderFarm.Shared.Clustering;

/// <summary>
/// Passes Akka's log on at debug level. A lost node costs Akka dozens of lines; the farm says what happened in one.
/// </summary>
internal sealed class AkkaLogBridge : ReceiveActor, IRequiresMessageQueue<ILoggerMessageQueueSemantics>
{
    public AkkaLogBridge()
    {
        ILogger log = Context.System.Settings.Setup.Get<Target>().Value.Log;
        Receive<InitializeLogger>(_ => Sender.Tell(new LoggerInitialized()));

        // An actor of ours that throws is a fault in RenderFarm, and is not to be hidden.
        Receive<Error>(
            entry => entry.LogClass == typeof(OneForOneStrategy) && entry.LogSource.Contains("/user/", StringComparison.Ordinal),
            entry => log.LogError(entry.Cause, "{Source} failed and starts again.", entry.LogSource));

        // Only Akka knows why the coordinators' pods cannot be listed, and it says so at every attempt.
        HashSet<string> said = [];
        Receive<Warning>(
            entry => entry.LogClass.Name is "KubernetesApiServiceDiscovery" or "BootstrapCoordinator"
                && Summarize(entry) is { } summary && said.Add(summary),
            entry => log.LogWarning("Kubernetes: {Cause}", Summarize(entry)));
        Receive<LogEvent>(entry => log.LogDebug(entry.Cause, "{Source}: {Message}", entry.LogSource, entry.Message));
    }

    /// <returns>Null for a refusal by the API, which comes again in better words.</returns>
    private static string? Summarize(Warning entry) => entry.Cause switch
    {
        null => $"{entry.Message}",
        { InnerException: HttpRequestException cause } => $"{entry.Cause.Message}: {cause.GetBaseException().Message}",
        _ => entry.LogClass.Name is "BootstrapCoordinator" ? entry.Cause.Message : null,
    };

    /// <summary>Stands in for the logger that Akka points at standard output while it starts and stops.</summary>
    internal sealed class NullLogger : MinimalLogger
    {
        protected override void Log(object message)
        {
        }
    }

    internal sealed class Target(ILogger log) : Setup
    {
        public ILogger Log { get; } = log;
    }
}
