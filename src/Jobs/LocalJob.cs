using System.Runtime.ExceptionServices;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Jobs;

/// <summary>
/// Runs a job on this machine's threads, with the farm's own plan, executor and assembler. Only a few segments are open
/// at a time and the earliest work goes first, so memory does not grow with the duration.
/// </summary>
internal sealed class LocalJob
{
    private readonly JobPlan _plan;
    private readonly TaskExecutor _executor;
    private readonly Assembler _assembler;
    private readonly IProgress<double>? _progress;
    private readonly int _window;
    private readonly PartStorage _storage;

    private readonly object _gate = new();
    private readonly List<Step> _waiting = [];
    private readonly Dictionary<PartId, Stream> _parts = [];
    private int _opened;
    private int _assembled;
    private long _stepsDone;
    private ExceptionDispatchInfo? _failure;

    private LocalJob(Scene scene, JobPlan plan, Assembler assembler, int threads, IProgress<double>? progress)
    {
        _plan = plan;
        _executor = new TaskExecutor(scene, plan);
        _assembler = assembler;
        _progress = progress;

        // Enough early tasks to keep every thread busy while the serial chain works through the segment before them.
        _window = (int)Math.Ceiling(2.0 * threads / plan.Groups) + 1;
        _storage = new PartStorage(scene, plan, _window);
    }

    public static IReadOnlyList<RenderedFile> Run(
        Scene scene, JobPlan plan, JobDestination destination, int threads, IProgress<double>? progress, CancellationToken cancellation)
    {
        threads = (int)Math.Min(threads, plan.TaskCount);
        using var assembler = new Assembler(scene, plan, destination);
        var job = new LocalJob(scene, plan, assembler, threads, progress);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Thread[] others = [.. Enumerable.Range(1, threads - 1).Select(i => new Thread(() => job.Work(stop)) { Name = $"render {i}" })];
        Array.ForEach(others, thread => thread.Start());
        job.Work(stop);
        Array.ForEach(others, thread => thread.Join());

        foreach (Stream part in job._parts.Values)
        {
            part.Dispose();
        }

        job._failure?.Throw();
        return assembler.Finish(cancellation);
    }

    private void Work(CancellationTokenSource stop)
    {
        try
        {
            while (Take() is var (step, inputs))
            {
                Perform(step, inputs, stop.Token);
            }
        }
        catch (Exception error)
        {
            lock (_gate)
            {
                _failure ??= ExceptionDispatchInfo.Capture(error);
                Monitor.PulseAll(_gate);
            }

            stop.Cancel();
        }
    }

    /// <summary>Waits for a step whose inputs are there; null once the job is over.</summary>
    private (Step Step, Stream[] Inputs)? Take()
    {
        lock (_gate)
        {
            while (_failure is null && _assembled < _plan.Segments)
            {
                for (; _opened < Math.Min(_assembled + _window, _plan.Segments); _opened++)
                {
                    _waiting.AddRange(_plan.TasksOf(_opened).Select(task => new Step(_opened, task, _plan.InputsOf(task))));
                    _waiting.Add(new Step(_opened, null, _plan.AssemblyInputsOf(_opened)));
                }

                int ready = _waiting.FindIndex(
                    step => (step.Task is not null || step.Segment == _assembled) && step.Inputs.All(_parts.ContainsKey));
                if (ready >= 0)
                {
                    Step step = _waiting[ready];
                    _waiting.RemoveAt(ready);
                    return (step, TakeParts(step.Inputs));
                }

                Monitor.Wait(_gate);
            }

            return null;
        }
    }

    private Stream[] TakeParts(IReadOnlyList<PartId> parts)
    {
        Stream[] streams = [.. parts.Select(part => _parts[part])];
        foreach (PartId part in parts)
        {
            _parts.Remove(part);
        }

        return streams;
    }

    private void Perform(Step step, Stream[] inputs, CancellationToken cancellation)
    {
        IReadOnlyList<PartId> made = step.Task is null ? [] : _plan.OutputsOf(step.Task.Value);
        Stream[] outputs = [.. made.Select(_ => _storage.Create())];
        try
        {
            cancellation.ThrowIfCancellationRequested();
            if (step.Task is { } task)
            {
                _executor.Run(task, inputs, outputs, cancellation);
            }
            else
            {
                _assembler.Append(inputs);
            }
        }
        catch
        {
            Array.ForEach(outputs, stream => stream.Dispose());
            throw;
        }
        finally
        {
            Array.ForEach(inputs, stream => stream.Dispose());
        }

        lock (_gate)
        {
            foreach ((PartId part, Stream stream) in made.Zip(outputs))
            {
                stream.Position = 0;
                _parts[part] = stream;
            }

            if (step.Task is null)
            {
                _assembled++;
            }

            _stepsDone++;
            _progress?.Report((double)_stepsDone / (_plan.TaskCount + _plan.Segments));
            Monitor.PulseAll(_gate);
        }
    }

    /// <param name="Task">Null for the assembly of the segment.</param>
    private sealed record Step(int Segment, TaskId? Task, IReadOnlyList<PartId> Inputs);
}
