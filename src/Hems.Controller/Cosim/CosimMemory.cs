using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mpc.Learning;
using Hems.Simulation.Controllers;
using Hems.Storage;
using NodaTime;

namespace Hems.Controller.Cosim;

/// <summary>Keeps the model, the steps that it is learnt from, and the residents' use from one run to the next.</summary>
internal sealed class CosimMemory(Site site, Store store)
{
    private LearntModel? kept;
    private LocalDate? keptOn;

    public void Recall(MpcController controller, IForecaster forecaster)
    {
        store.Read(database => database.Usage())?.ForEach(forecaster.Record);
        if (site.Control.Learning)
        {
            var model = store.Find<StoredModel>(StoredModel.Name)?.For(site) ?? controller.Model;
            controller.Recall(model, store.Read(database => database.House()) ?? []);
        }

        kept = controller.Model;
    }

    /// <summary>Steps reach the disk once a simulated day, and a new model at once.</summary>
    public void Add(UsageSample sample, LearntModel model)
    {
        store.Queue(database => database.Add(sample));
        if (site.Control.Learning && sample.House is { } house)
        {
            store.Queue(database => database.Add(house));
        }

        if (!ReferenceEquals(model, kept))
        {
            kept = model;
            store.Put(StoredModel.Name, StoredModel.Of(model));
        }

        var today = sample.Start.InUtc().Date;
        if (today != keptOn)
        {
            keptOn = today;
            store.Queue(database => database.ForgetOldUsage(site.Control.Step));
            store.Queue(database => database.ForgetOldHouse(site.Control.Step));
            store.Flush();
        }
    }
}
