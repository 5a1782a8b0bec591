using Hemivar.Numerics.Cholesky;
using Hemivar.Numerics.Simd;

namespace Hemivar.Numerics.Tests;

/// <summary>These tests set the number of workers, which the whole process shares.</summary>
[CollectionDefinition(nameof(ThreadingTests), DisableParallelization = true)]
[Collection(nameof(ThreadingTests))]
public sealed class ThreadingTests : IDisposable
{
    private readonly int original = Workers.Count;

    public ThreadingTests() => Workers.Count = 4;

    public void Dispose() => Workers.Count = original;

    [Theory]
    [InlineData(130, 100, 0)]
    [InlineData(20, 14, 9)]
    public void Ordering_factors_and_solves_are_the_same_to_the_bit_for_any_number_of_threads(int length, int width, int depth)
    {
        Grid grid = Grid.Box(length, width, depth);
        BlockSparseMatrix matrix = grid.RandomMatrix(new Random(1), depth == 0 ? 2 : 3);
        double[] Solve(int threads)
        {
            Workers.Count = threads;
            double[] x = new Random(2).Vector(matrix.Size);
            SparseCholeskyTests.SolveThroughSchurComplement(grid, matrix, grid.NodesWhere(p => p[depth == 0 ? 1 : 2] == 0), x, Kernels.Widest);
            return x;
        }

        double[] serial = Solve(1);

        Assert.All([2, 3, 7], threads => Assert.True(serial.SequenceEqual(Solve(threads))));
    }

    [Fact]
    public void Work_that_is_done_alone_stays_on_its_thread()
    {
        int[] threads = Workers.Alone(() =>
        {
            int[] seen = new int[50];
            Workers.For(seen.Length, (index, _) =>
            {
                Thread.Sleep(1);
                seen[index] = Environment.CurrentManagedThreadId;
            });
            return seen;
        });

        Assert.All(threads, thread => Assert.Equal(Environment.CurrentManagedThreadId, thread));
    }

    [Fact]
    public void The_failed_pivot_is_the_same_for_any_number_of_threads()
    {
        Grid grid = Grid.Box(16, 10, 9);
        BlockSparseMatrix matrix = grid.RandomMatrix(new Random(1), 3);
        Array.ForEach(grid.NodesWhere(p => p[1] == 5 && p[2] == 4), node => matrix.Values[matrix.BlockOffset(node, node)] = -1);
        using var factor = new SparseCholesky(grid.Analyze(3));

        Assert.Single(Enumerable.Range(1, 5).Select(threads =>
        {
            Workers.Count = threads;
            return Assert.Throws<NotPositiveDefiniteException>(() => factor.Factor(matrix)).Unknown;
        }).Distinct());
    }

    [Fact]
    public void Every_index_runs_once_and_no_worker_runs_two_at_a_time()
    {
        for (int count = 0; count < 300; count++)
        {
            Workers.Count = 1 + count % 5;
            int[] calls = new int[count], running = new int[Workers.Count];
            Workers.ForRanges(count, 1 + count % 7, (from, to, worker) =>
            {
                Assert.Equal(1, Interlocked.Increment(ref running[worker]));
                for (int index = from; index < to; index++)
                {
                    Interlocked.Increment(ref calls[index]);
                }

                Interlocked.Decrement(ref running[worker]);
            });
            Assert.Equal(Enumerable.Repeat(1, count), calls);
        }
    }

    [Fact]
    public void All_workers_run_at_once_and_a_nested_loop_stays_on_its_thread()
    {
        using var meeting = new Barrier(Workers.Count);
        Workers.For(Workers.Count, (_, outer) =>
        {
            Assert.True(meeting.SignalAndWait(TimeSpan.FromMinutes(1)));
            int thread = Environment.CurrentManagedThreadId;
            Workers.For(10, (_, inner) => Assert.Equal((thread, outer), (Environment.CurrentManagedThreadId, inner)));
        });
    }

    [Fact]
    public void The_exception_of_the_lowest_index_wins_even_if_it_comes_last()
    {
        using var laterFailed = new ManualResetEventSlim();
        Assert.Throws<FormatException>(() => Workers.For(100, (index, _) =>
        {
            if (index == 3)
            {
                laterFailed.Wait(TimeSpan.FromMinutes(1));
                throw new FormatException();
            }

            if (index > 3)
            {
                laterFailed.Set();
                throw new InvalidOperationException();
            }
        }));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_cancelled_loop_starts_no_more_indices_and_later_loops_run(int threads)
    {
        Workers.Count = threads;
        using var source = new CancellationTokenSource();
        int calls = 0;
        using (Workers.StopOn(source.Token))
        {
            Assert.Throws<OperationCanceledException>(() => Workers.For(1000, (_, _) =>
            {
                Interlocked.Increment(ref calls);
                source.Cancel();
            }));
        }

        Assert.InRange(calls, 1, threads);
        calls = 0;
        Workers.For(1000, (_, _) => Interlocked.Increment(ref calls));
        Assert.Equal(1000, calls);
    }

    [Fact]
    public async Task Loops_from_several_threads_do_not_mix()
    {
        int[] sums = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() =>
        {
            int sum = 0;
            for (int round = 0; round < 200; round++)
            {
                Workers.For(10, (index, _) => Interlocked.Add(ref sum, index));
            }

            return sum;
        })));

        Assert.All(sums, sum => Assert.Equal(200 * 45, sum));
    }
}
