using Hems.Configuration;
using Hems.Controller.Commissioning;
using Hems.Files;
using Hems.Model;
using Hems.Runtime.State;
using Hems.Storage;
using NodaTime;

namespace Hems.Controller.Setup;

/// <summary>An exercise that the page has started, and asks after until it has ended.</summary>
internal sealed class ExerciseJob(SiteFile file, Duration hold, IReadOnlyList<int> ticked)
{
    private readonly TaskCompletionSource stop = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile ExerciseMessage state = Idle with { IsRunning = true, Steps = ExerciseSteps.Of(file, hold).Count };

    public static ExerciseMessage Idle { get; } = new(false, 0, 0, [], null, ExerciseRun.Checklist);

    public ExerciseMessage State => state;

    /// <summary>The devices are released all the same.</summary>
    public void Stop() => stop.TrySetResult();

    /// <param name="recordPath">Where its record is kept.</param>
    public async Task RunAsync(string? stateFolder, string recordPath, CancellationToken stopping)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        List<Finding> findings = [];
        string? record = null;
        try
        {
            using var store = new Store(stateFolder, () => ServiceClock.Real.Now, (_, _) => { });
            var run = new ExerciseRun(file, store, hold);
            var finding = run.FindAsync(_ => state = state with { Done = state.Done + 1 }, ending.Token);
            await (await Task.WhenAny(finding, stop.Task) == finding ? Task.CompletedTask : ending.CancelAsync());
            findings = await finding;
            record = run.Record(
                findings,
                item => ticked.Any(index => ExerciseRun.Checklist.ElementAtOrDefault(index) == item)
            );
            PrivateFile.Write(recordPath, record);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Whatever has gone wrong here, the service must start again.
            findings.Add(new(Verdict.Failed, error.Message));
        }

        state = state with
        {
            IsRunning = false,
            Record = record,
            Findings = findings.ConvertAll(each => new FindingMessage(
                each.Verdict,
                new Words(each.Text, each.German ?? each.Text)
            )),
        };
    }
}
