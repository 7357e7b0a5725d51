namespace Hems.Drivers.Modbus;

/// <summary>One unit on a link, for one caller at a time.</summary>
/// <param name="alwaysMultiple">For devices that take function 16 only.</param>
public sealed class ModbusBus(ModbusLink link, byte unit, Pacing pacing, bool alwaysMultiple = false) : IBus
{
    private const int Attempts = 3;

    /// <summary>Before the second attempt, and twice as long before the third.</summary>
    private static readonly TimeSpan BusyPause = TimeSpan.FromMilliseconds(50);

    private Task quiet = Task.CompletedTask;

    public Task<ushort[]> ReadAsync(Table table, int address, int count, CancellationToken cancellation) =>
        ExchangeAsync(ModbusPdu.Read(table, address, count), cancellation);

    public Task WriteAsync(Table table, int address, ushort[] words, CancellationToken cancellation) =>
        ExchangeAsync(ModbusPdu.Write(table, address, words, alwaysMultiple), cancellation);

    public IBus ForUnit(int other) => new ModbusBus(link, (byte)other, pacing, alwaysMultiple);

    public void Dispose() => link.Close();

    /// <summary>Function 5 with a number in place of on or off, as some relay boards take a time.</summary>
    internal Task WriteCoilWordAsync(int address, ushort word, CancellationToken cancellation) =>
        ExchangeAsync([5, .. ModbusPdu.Word(address), .. ModbusPdu.Word(word)], cancellation);

    private async Task<ushort[]> ExchangeAsync(byte[] request, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await ExchangeOnceAsync(request, cancellation);
            }
            catch (DeviceException error) when (error.MayPass && attempt < Attempts)
            {
                await Task.Delay(BusyPause * attempt, cancellation);
            }
        }
    }

    private async Task<ushort[]> ExchangeOnceAsync(byte[] request, CancellationToken cancellation)
    {
        await quiet.WaitAsync(cancellation);
        try
        {
            return await link.ExchangeAsync(unit, request, pacing, cancellation);
        }
        catch (DeviceException error) when (link.Address.IsRtu && error.InnerException is OperationCanceledException)
        {
            // RTU has no transaction number. So this unit is left alone while its reply may still come, and the others
            // go on.
            quiet = Task.Delay(pacing.Timeout * 2, CancellationToken.None);
            throw;
        }
    }
}
