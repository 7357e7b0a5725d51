namespace Hems.Drivers.Tests;

/// <summary>
/// Holding registers in memory, in the form of <see cref="RawMap"/>, that can be busy or alter a write.
/// </summary>
internal sealed class MemoryBus(string map) : IBus
{
    private readonly Dictionary<int, ushort> held = RawMap
        .Words(map)
        .ToDictionary(word => word.Address, word => (ushort)word.Word);

    public List<int> Writes { get; } = [];

    /// <summary>Given the first address of each request, it returns a Modbus exception code or null.</summary>
    public Func<int, int?> Fault { get; set; } = _ => null;

    /// <summary>What a register holds after a word was written to it.</summary>
    public Func<ushort, ushort> Takes { get; set; } = word => word;

    public int this[int address]
    {
        get => held[address];
        set => held[address] = (ushort)value;
    }

    public Task<ushort[]> ReadAsync(Table table, int address, int count, CancellationToken cancellation)
    {
        Check(address, count);
        return Task.FromResult(Enumerable.Range(address, count).Select(each => held[each]).ToArray());
    }

    public Task WriteAsync(Table table, int address, ushort[] words, CancellationToken cancellation)
    {
        Check(address, words.Length);
        Writes.Add(address);
        foreach (var (i, word) in words.Index())
        {
            held[address + i] = Takes(word);
        }

        return Task.CompletedTask;
    }

    public void AssertHolds(string expected) =>
        Assert.Equal(
            RawMap.Words(expected),
            RawMap.Words(expected).Select(word => word with { Word = held[word.Address] })
        );

    public void Dispose() { }

    private void Check(int address, int count)
    {
        var isAssigned = Enumerable.Range(address, count).All(held.ContainsKey);
        if ((Fault(address) ?? (isAssigned ? null : 2)) is { } code)
        {
            // The driver's own reading of the reply, which throws.
            Modbus.ModbusPdu.Answer(Modbus.ModbusPdu.Read(Table.Holding, address, count), [0x83, (byte)code]);
        }
    }
}
