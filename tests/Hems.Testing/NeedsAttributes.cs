using Xunit;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace Hems.Testing;

/// <summary>A fact that is skipped, with the reason, where its needs are not met. Each need is also a trait.</summary>
[TraitDiscoverer("Hems.Testing.NeedsDiscoverer", "Hems.Testing")]
public sealed class FactWithAttribute : FactAttribute, ITraitAttribute
{
    public FactWithAttribute(Needs needs) => Skip = Requirement.SkipReason(needs);
}

/// <summary>The theory that goes with <see cref="FactWithAttribute"/>.</summary>
[TraitDiscoverer("Hems.Testing.NeedsDiscoverer", "Hems.Testing")]
public sealed class TheoryWithAttribute : TheoryAttribute, ITraitAttribute
{
    public TheoryWithAttribute(Needs needs) => Skip = Requirement.SkipReason(needs);
}

public sealed class NeedsDiscoverer : ITraitDiscoverer
{
    public IEnumerable<KeyValuePair<string, string>> GetTraits(IAttributeInfo traitAttribute)
    {
        var needs = (Needs)traitAttribute.GetConstructorArguments().Single();
        return Enum.GetValues<Needs>()
            .Where(need => needs.HasFlag(need))
            .Select(need => KeyValuePair.Create("Category", need.ToString()));
    }
}
