using Akka.Actor;
using RenderFarm.Formats;
using RenderFarm.RenderNode.Work;
using RenderFarm.Shared.Messages;

namespace RenderFarm.RenderNode;

/// <summary>Reports the workshop's state to the coordinator, at once when it changes and every second regardless.</summary>
internal sealed class NodeActor : ReceiveActor, IWithTimers
{
    private readonly Workshop _workshop;
    private readonly Action _changed;

    /// <param name="heard">Is told where orders come from, before they are obeyed.</param>
    public NodeActor(NodeProfile profile, Workshop workshop, IActorRef coordinator, Action<OrdersFrom> heard, Action<Exception> refused)
    {
        IActorRef self = Self;
        (_workshop, _changed) = (workshop, () => self.Tell(new Report()));
        Receive<Report>(_ => coordinator.Tell(workshop.Report(profile)));
        Receive<NodeRefused>(refusal => refused(new InputException(refusal.Reason)));
        Receive<OrdersFrom>(message =>
        {
            heard(message);
            workshop.Obey(message.Orders);
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        _workshop.Changed += _changed;
        Timers.StartPeriodicTimer(nameof(Report), new Report(), TimeSpan.FromSeconds(1));
    }

    protected override void PostStop() => _workshop.Changed -= _changed;

    private sealed record Report;
}
