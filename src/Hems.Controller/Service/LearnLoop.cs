using System.Text;
using Hems.Controller.Json;
using Hems.Controller.Mqtt;
using Hems.Controller.Storage;
using Hems.Model.Sites;
using Hems.Mpc.Learning;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Controller.Service;

/// <summary>Refits the model beside the loops that control, and keeps what has been learnt.</summary>
internal sealed class LearnLoop(Site site, Store store, Board board, Outbox outbox, ILogger log) : BackgroundService
{
    public const string ResetPath = "model/reset";

    private const string LocalName = "local-weather";

    private Learner learner = new(LearntModel.Unlearnt(site));
    private LocalDate? keptOn;
    private int resetsAsked;

    /// <summary>Before the first cycle.</summary>
    public void Recall()
    {
        var stored = site.Control.Learning ? store.Find<StoredModel>(StoredModel.Name) : null;
        learner = new(board.Model = stored?.For(site) ?? learner.Model);
        board.LocalSumsToStartFrom = store.Find<double[]>(LocalName) ?? [];
    }

    /// <returns>Why it was refused, or null.</returns>
    public string? Reset(byte[] payload)
    {
        if (
            Encoding.UTF8.GetString(payload).Trim().Trim('"').ToUpperInvariant()
            is not ("RESET" or "ON" or "TRUE" or "PRESS")
        )
        {
            return "send reset to forget what has been learnt";
        }

        Interlocked.Increment(ref resetsAsked);
        board.LearnLoop.Give();
        return null;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        (site.Control.Learning ? store.Read(database => database.House()) : null)?.ForEach(learner.Add);
        while (true)
        {
            outbox.RetainIfChanged("model", JsonText.Bytes(writer => writer.WriteModel(learner.Model)));
            await board.LearnLoop.WaitAsync(stoppingToken);
            try
            {
                Learn();
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                log.LearningCrashed(error);
            }
        }
    }

    private void Learn()
    {
        if (Interlocked.Exchange(ref resetsAsked, 0) > 0)
        {
            learner = new(LearntModel.Unlearnt(site));
            store.Queue(database => database.ForgetHouse());
            board.LocalSumsToStartFrom = new List<double>();
            store.Put<double[]>(LocalName, []);
            Adopt();
        }

        while (board.Lessons.TryDequeue(out var sample))
        {
            if (sample.House is { } house)
            {
                learner.Add(house);
                store.Queue(database => database.Add(house));
            }

            if (sample.Start.InUtc().Date is var today && (keptOn ??= today) != today && board.LocalSums is { } sums)
            {
                keptOn = today;
                store.Queue(database => database.ForgetOldHouse(site.Control.Step));
                store.Put(LocalName, sums.ToArray());
            }
        }

        if (learner.IsDue && learner.Refit())
        {
            Adopt();
        }
    }

    private void Adopt()
    {
        var (zone, pump) = (learner.Model.Site.Zones[0], learner.Model.Site.HeatPump);
        store.Put(StoredModel.Name, StoredModel.Of(learner.Model));
        log.Adopted(zone.LossWPerK, zone.RoomCapacityKwhPerK, zone.SlabCapacityKwhPerK, pump.Rated.Cop);
        board.Model = learner.Model;
        board.Changed();
    }
}
