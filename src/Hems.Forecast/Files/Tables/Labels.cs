namespace Hems.Forecast.Files.Tables;

/// <summary>A column with few different cells, such as a register, a unit or a meter's number.</summary>
internal sealed class Labels(int column, string header)
{
    /// <summary>Stands for the column where the labels are the titles of tables below each other.</summary>
    public const int OfTitles = -1;

    private const int MostTexts = 100;
    private const int MostLetters = 200;

    private readonly Dictionary<string, byte> known = [];
    private readonly List<byte> rows = [];

    public int Column => column;

    public string Header => header;

    /// <summary>In the order in which they first appear.</summary>
    public List<string> Texts { get; } = [];

    /// <summary>It has too many different cells to be a label, and no longer keeps them.</summary>
    public bool IsOverfull { get; private set; }

    public string this[int row] => Texts[rows[row]];

    public void Add(ReadOnlySpan<char> cell)
    {
        if (IsOverfull)
        {
            return;
        }

        if (!known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var index))
        {
            IsOverfull = Texts.Count == MostTexts || cell.Length > MostLetters;
            if (IsOverfull)
            {
                return;
            }

            Texts.Add(cell.ToString());
            index = known[Texts[^1]] = (byte)(Texts.Count - 1);
        }

        rows.Add(index);
    }

    /// <summary>What these rows say, each once.</summary>
    public List<string> In(IEnumerable<int> some) =>
        [.. some.Select(row => rows[row]).Distinct().Select(index => Texts[index]).Where(text => text != "")];
}
