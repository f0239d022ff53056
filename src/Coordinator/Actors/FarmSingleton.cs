using Akka.Actor;
using Microsoft.Extensions.Logging;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Coordinator.Actors;

/// <summary>
/// The cluster singleton. Each side of a split can have one, so it runs a <see cref="FarmActor"/> only while this
/// process holds the lease, and starts a new one from the journal whenever the last has failed.
/// </summary>
internal sealed class FarmSingleton : ReceiveActor, IWithTimers
{
    private readonly FarmServices _services;
    private IActorRef? _farm;
    private bool _hasRecovered;
    private string? _journalError;

    public FarmSingleton(FarmServices services)
    {
        _services = services;
        Receive<Tick>(_ => StartFarm());
        Receive<Recovered>(_ => _hasRecovered = true);
        Receive<Terminated>(_ =>
        {
            _farm = null;
            _hasRecovered = false;
        });
        Receive<JournalWorks>(_ => _journalError = null);
        Receive<JournalFailed>(failure =>
        {
            // The same failure comes once a second until someone mends it.
            if (failure.Text != _journalError)
            {
                services.Log.LogError("{Error} The farm waits, and tries again.", failure.Text);
            }

            _journalError = failure.Text;
            _hasRecovered = false;
        });
        Receive<Ping>(_ => IsInCharge, _ => Sender.Tell(new Pong()));
        Receive<object>(message => message is NodeReport or IRequest && _hasRecovered && IsInCharge, message => _farm!.Forward(message));
        Receive<IRequest>(_ => Sender.Tell(new Refused(new Refusal(ProblemCodes.Unavailable, UnavailableReason))));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private bool IsInCharge => _services.Lease.Term is not null;

    private string UnavailableReason => IsInCharge && _journalError is not null ? _journalError : _services.Lease.UnavailableReason;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.Zero, TimeSpan.FromSeconds(1));

    // A restart would keep the old term and skip the pause between attempts.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    private void StartFarm()
    {
        if (_farm is null && _services.Lease.Term is { } term)
        {
            _farm = Context.Watch(Context.ActorOf(Props.Create(() => new FarmActor(_services, term)), "farm"));
        }
    }

    internal sealed record Recovered;

    internal sealed record JournalWorks;

    internal sealed record JournalFailed(string Text);

    private sealed record Tick;
}
