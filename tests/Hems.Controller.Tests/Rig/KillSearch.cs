using System.Collections.Concurrent;

namespace Hems.Controller.Tests.Rig;

/// <summary>Rounds of <see cref="KillRound"/>, several at a time, since each mostly waits.</summary>
internal static class KillSearch
{
    public static List<KillRound> Run(IEnumerable<KillPlan> plans, int atOnce, Action<KillRound>? ended = null)
    {
        var waiting = new ConcurrentQueue<KillPlan>(plans);
        var rounds = new ConcurrentBag<KillRound>();
        void Work()
        {
            using var plant = new StandInPlant();
            while (waiting.TryDequeue(out var plan))
            {
                var round = new KillRound(plan, plant);
                round.Run();
                rounds.Add(round);
                ended?.Invoke(round);
            }
        }

        var threads = new TaskFactory(TaskCreationOptions.LongRunning, TaskContinuationOptions.None);
        Task.WaitAll(Enumerable.Range(0, atOnce).Select(_ => threads.StartNew(Work)));
        return [.. rounds.OrderBy(round => round.Plan.Seed)];
    }
}
