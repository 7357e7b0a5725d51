using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Runtime.State;
using Microsoft.Extensions.Logging;

namespace Hems.Runtime;

/// <summary>Logs a cycle only when what it does, or why, has changed.</summary>
internal sealed class CycleLog(Site site, ILogger log)
{
    private (ControlMode, Reason, SgReady, bool, bool, bool, bool, BatteryMode)? logged;

    public void Add(CycleRecord latest)
    {
        var (mode, reason, command) = latest.Cycle;
        var pump = command.HeatPump;
        var gist = (
            mode,
            reason,
            pump.SgReady,
            pump.HeatKw > 0,
            pump.HotWaterKw > 0,
            pump.Cools,
            command.Circuit?.Kw > 0,
            command.Battery.Mode
        );
        if (gist != logged)
        {
            logged = gist;
            var (modeWord, reasonWord, action) = (Spelling.Word(mode), Spelling.Word(reason), command.Describe(site));
            log.Acting(modeWord, reasonWord, action);
        }
    }
}
