using System.Runtime.InteropServices;
using Hems.Runtime.State;

namespace Hems.Controller.Service;

/// <summary>While this lives, no signal ends the process before it has released the devices.</summary>
internal sealed class ProcessSignals : IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private readonly PosixSignalRegistration[] registrations;

    /// <param name="hangUpStops">For a command in a terminal. For the service, SIGHUP means a reload.</param>
    /// <param name="reload">Woken by SIGHUP then.</param>
    public ProcessSignals(bool hangUpStops, WakeSignal? reload = null) =>
        registrations = Array.ConvertAll(
            [PosixSignal.SIGTERM, PosixSignal.SIGINT, PosixSignal.SIGQUIT, PosixSignal.SIGHUP],
            signal => PosixSignalRegistration.Create(signal, context =>
                {
                    context.Cancel = true;
                    if (signal == PosixSignal.SIGHUP && !hangUpStops)
                    {
                        reload?.Wake();
                    }
                    else
                    {
                        stopping.Cancel();
                    }
                })
        );

    public CancellationToken Stopping => stopping.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        stopping.Dispose();
    }
}
