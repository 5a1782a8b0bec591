using System.Runtime.ExceptionServices;

namespace Hemivar.Numerics;

/// <summary>
/// The process's pool of compute threads. A loop starts within microseconds, because idle workers spin briefly before they sleep.
/// The caller takes part as worker 0. Nested loops, and loops begun while another thread has the pool, run serially.
/// </summary>
public static class Workers
{
    private const int SpinsBeforeSleep = 2000;

    private static readonly List<ManualResetEventSlim> Alarms = [];
    private static volatile Loop? current;
    private static int taken;

    [ThreadStatic]
    private static int ownNumber;

    [ThreadStatic]
    private static bool isAlone;

    [ThreadStatic]
    private static CancellationToken cancellation;

    /// <summary>The number of threads that share a loop. Change it only while no computation runs.</summary>
    public static int Count
    {
        get;
        set
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1);
            field = value;
        }
    } = Environment.ProcessorCount;

    /// <summary>
    /// Until the result is disposed, the loops that this thread starts throw between indices once a token is cancelled.
    /// </summary>
    public static CancellationScope StopOn(CancellationToken token)
    {
        var scope = new CancellationScope(cancellation);
        cancellation = token;
        return scope;
    }

    /// <summary>Does work whose loops run serially, and so leave the pool to other threads.</summary>
    public static T Alone<T>(Func<T> work)
    {
        (var outer, isAlone) = (isAlone, true);
        try
        {
            return work();
        }
        finally
        {
            isAlone = outer;
        }
    }

    /// <summary>
    /// Calls <c>body(index, worker)</c> for each index below <paramref name="count"/>, with worker &lt; <see cref="Count"/>.
    /// Indices start in ascending order. If calls throw, the exception of the lowest index is rethrown.
    /// </summary>
    public static void For(int count, Action<int, int> body)
    {
        int threads = Math.Min(Count, count);
        if (threads <= 1 || isAlone || Interlocked.CompareExchange(ref taken, 1, 0) != 0)
        {
            for (int index = 0; index < count; index++)
            {
                cancellation.ThrowIfCancellationRequested();
                body(index, ownNumber);
            }

            return;
        }

        var loop = new Loop(count, threads, body, cancellation);
        try
        {
            current = loop;
            Wake(threads - 1);
            loop.Work(0);
            loop.AwaitEnd();
        }
        finally
        {
            current = null;
            Volatile.Write(ref taken, 0);
        }

        loop.Failure?.Throw();
    }

    /// <summary>
    /// Calls <c>body(from, to, worker)</c> on consecutive ranges of <paramref name="grain"/> indices, <c>to</c> excluded.
    /// The ranges do not depend on the number of threads.
    /// </summary>
    public static void ForRanges(int count, int grain, Action<int, int, int> body)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(grain, 1);
        For(count <= 0 ? 0 : (count - 1) / grain + 1, (range, worker) =>
        {
            int from = range * grain;
            body(from, from + Math.Min(grain, count - from), worker);
        });
    }

    private static void Wake(int others)
    {
        while (Alarms.Count < others)
        {
            var alarm = new ManualResetEventSlim(false, spinCount: 0);
            int worker = Alarms.Count + 1;
            new Thread(() => Serve(worker, alarm)) { IsBackground = true, Name = "Hemivar worker" }.UnsafeStart();
            Alarms.Add(alarm);
        }

        for (int other = 0; other < others; other++)
        {
            Alarms[other].Set();
        }
    }

    private static void Serve(int worker, ManualResetEventSlim alarm)
    {
        ownNumber = worker;
        while (true)
        {
            for (int spin = 0; spin < SpinsBeforeSleep && !alarm.IsSet; spin++)
            {
                Pause(spin);
            }

            alarm.Wait();
            alarm.Reset();
            JoinCurrentLoop(worker);
        }
    }

    // A method of its own, so that a sleeping worker holds no reference to the last loop's data.
    private static void JoinCurrentLoop(int worker) => current?.Work(worker);

    // Yielding now and then lets the awaited thread run when there are more threads than cores.
    private static void Pause(int spin)
    {
        if (spin % 64 == 63)
        {
            Thread.Yield();
        }
        else
        {
            Thread.SpinWait(2);
        }
    }

    public readonly struct CancellationScope(CancellationToken outer) : IDisposable
    {
        public void Dispose() => cancellation = outer;
    }

    private sealed class Loop(int count, int threads, Action<int, int> body, CancellationToken token)
    {
        private long started;
        private int finished;
        private volatile int failedIndex = int.MaxValue;

        public ExceptionDispatchInfo? Failure { get; private set; }

        public void Work(int worker)
        {
            if (worker >= threads)
            {
                return;
            }

            int done = 0;
            for (long index; (index = Interlocked.Increment(ref started) - 1) < count; done++)
            {
                if (index < failedIndex)
                {
                    Run((int)index, worker);
                }
            }

            if (done > 0 && Interlocked.Add(ref finished, done) == count && worker != 0)
            {
                lock (this)
                {
                    Monitor.Pulse(this);
                }
            }
        }

        public void AwaitEnd()
        {
            for (int spin = 0; spin < SpinsBeforeSleep && Volatile.Read(ref finished) < count; spin++)
            {
                Pause(spin);
            }

            lock (this)
            {
                while (Volatile.Read(ref finished) < count)
                {
                    Monitor.Wait(this);
                }
            }
        }

        private void Run(int index, int worker)
        {
            try
            {
                token.ThrowIfCancellationRequested();
                body(index, worker);
            }
            catch (Exception exception)
            {
                lock (this)
                {
                    if (index < failedIndex)
                    {
                        failedIndex = index;
                        Failure = ExceptionDispatchInfo.Capture(exception);
                    }
                }
            }
        }
    }
}
