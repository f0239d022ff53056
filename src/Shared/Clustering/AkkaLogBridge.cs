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
        Receive<LogEvent>(entry => log.LogDebug(entry.Cause, "{Source}: {Message}", entry.LogSource, entry.Message));
    }

    /// <summary>Stands in for the logger that Akka points at standard output while it starts and stops.</summary>
    internal sealed class Silence : MinimalLogger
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
