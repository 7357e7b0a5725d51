using System.Runtime.InteropServices;
using Hems.Runtime.State;

namespace Hems.Controller.Service;

/// <summary>While this lives, no signal ends the process before it has released the devices.</summary>
internal sealed class ProcessSignals : IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private readonly PosixSignalRegistration[] registrations;

    /// <param name="hangUpStops">For a command in a terminal. For the service, SIGHUP means a reload.</param>
    public ProcessSignals(bool hangUpStops) =>
        registrations = Array.ConvertAll(
            [PosixSignal.SIGTERM, PosixSignal.SIGINT, PosixSignal.SIGQUIT, PosixSignal.SIGHUP],
            signal => PosixSignalRegistration.Create(signal, context =>
                {
                    context.Cancel = true;
                    if (signal == PosixSignal.SIGHUP && !hangUpStops)
                    {
                        Reload.Wake();
                    }
                    else
                    {
                        stopping.Cancel();
                    }
                })
        );

    public CancellationToken Stopping => stopping.Token;

    public WakeSignal Reload { get; } = new();

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        stopping.Dispose();
    }
}
