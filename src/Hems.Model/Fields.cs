namespace Hems.Model;

/// <summary>A JSON object whose keys depend on the site.</summary>
internal sealed class Fields : Dictionary<string, object?>
{
    public Fields With(IEnumerable<(string Name, double? Value)> figures)
    {
        foreach (var (name, value) in figures)
        {
            this[name] = value;
        }

        return this;
    }

    /// <summary>A key that only some sites have. Where they do, it is there even if its value is unknown.</summary>
    public Fields Where(bool siteHasIt, string name, object? value)
    {
        if (siteHasIt)
        {
            this[name] = value;
        }

        return this;
    }
}
