using System.Text.RegularExpressions;
using Hems.Runtime.State;
using Mono.Cecil;

namespace Hems.Controller.Tests;

/// <summary>Holds the built assemblies against docs/architecture.md.</summary>
public sealed class ArchitectureTests
{
    /// <summary>Each project above the libraries, and the others of them that it may use itself or through those.</summary>
    private static readonly Dictionary<string, string[]> Allowed = new()
    {
        ["Hems.Configuration"] = [],
        ["Hems.Storage"] = [],
        ["Hems.Runtime"] = ["Hems.Configuration", "Hems.Storage"],
        ["Hems.Grid"] = ["Hems.Runtime", "Hems.Configuration", "Hems.Storage"],
        ["Hems.Mqtt"] = ["Hems.Runtime", "Hems.Configuration", "Hems.Storage"],
        ["Hems.Web"] = ["Hems.Runtime", "Hems.Configuration", "Hems.Storage"],
        ["Hems.Reports"] = ["Hems.Storage"],
    };

    public static TheoryData<string> Projects => [.. Allowed.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_uses_only_what_the_design_allows_and_has_no_public_type(string project)
    {
        using var module = Load(project);

        var used = module.AssemblyReferences.Select(reference => reference.Name).Where(Allowed.ContainsKey);

        Assert.Empty(used.Except(Allowed[project]));
        Assert.DoesNotContain(module.Types, type => type.IsPublic);
    }

    [Theory]
    [MemberData(nameof(Projects))]
    [InlineData("hems")]
    public void No_folders_use_one_another_in_a_circle(string project)
    {
        using var module = Load(project);
        var uses = module
            .Types.Where(type => type.Namespace.StartsWith("Hems.", StringComparison.Ordinal))
            .SelectMany(type =>
                UsedBy(type)
                    .Where(used => used.Scope == module)
                    .Select(used => (From: type.Namespace, To: used.Namespace, Why: $"{type.Name} uses {used.Name}"))
            )
            .Where(use => use.From != use.To)
            .Distinct()
            .ToList();

        // A folder that uses no other one is in no circle. What is left after taking those away, again and again, is.
        while (uses.RemoveAll(use => !uses.Exists(next => next.From == use.To)) > 0) { }

        Assert.Empty(uses);
    }

    [Theory]
    [InlineData("Hems.Grid")]
    [InlineData("Hems.Mqtt")]
    [InlineData("Hems.Web")]
    public void The_faces_see_the_site_only_through_its_read_only_view(string project)
    {
        using var module = Load(project);

        var used = module.GetTypeReferences().Select(type => type.Name).ToList();

        Assert.Contains(nameof(ISiteView), used);
        Assert.DoesNotContain(nameof(SiteState), used);
    }

    [Fact]
    public void The_immersion_heater_is_named_in_few_files()
    {
        var naming = Directory
            .EnumerateFiles(Repository.File("src"), "*", SearchOption.AllDirectories)
            .Where(path => !Regex.IsMatch(path, @"[/\\](bin|obj)[/\\]"))
            .Where(path => Regex.IsMatch(File.ReadAllText(path), @"[Ii]mmersion|\bHeater(Kwh?)?\b|\bheater_kw"));

        Assert.InRange(naming.Count(), 1, 8);
    }

    private static ModuleDefinition Load(string name) =>
        ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"{name}.dll"));

    /// <summary>The outermost types in its signatures and its code.</summary>
    private static IEnumerable<TypeReference> UsedBy(TypeDefinition type)
    {
        var operands = type
            .Methods.Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions)
            .Select(each => each.Operand)
            .ToList();
        IEnumerable<TypeReference?> direct =
        [
            type.BaseType,
            .. type.Interfaces.Select(each => each.InterfaceType),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.SelectMany(method =>
                method.Parameters.Select(each => each.ParameterType).Append(method.ReturnType)
            ),
            .. operands.OfType<MemberReference>().Select(member => member as TypeReference ?? member.DeclaringType),
            .. operands.OfType<GenericInstanceMethod>().SelectMany(method => method.GenericArguments),
        ];
        return direct.SelectMany(Within).Concat(type.NestedTypes.SelectMany(UsedBy));
    }

    private static IEnumerable<TypeReference> Within(TypeReference? type) =>
        type switch
        {
            null or GenericParameter => [],
            GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(Within),
            TypeSpecification wrapped => Within(wrapped.ElementType),
            { DeclaringType: { } outer } => Within(outer),
            _ => type.Namespace.StartsWith("Hems.", StringComparison.Ordinal) ? [type] : [],
        };
}
