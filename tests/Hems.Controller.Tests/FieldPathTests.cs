using System.Text.Json;
using Hems.Files;

namespace Hems.Controller.Tests;

public sealed class FieldPathTests
{
    private static readonly JsonElement Document = JsonElement.Parse(
        """
        {
          "ENERGY": {"Power": [300, 700]},
          "SML": {"16.7.0": 450, "16": {"8": 1}},
          "a": {"b": 2}, "a.b": 3,
          "rows": [{"1.8.0": [4, 5]}],
          "P[W]": 6, "q\"[": 7, "": 8
        }
        """
    );

    [Theory]
    [InlineData("ENERGY.Power.1", 700)]
    [InlineData("ENERGY.Power[1]", 700)]
    [InlineData("$.ENERGY.Power[0]", 300)]
    [InlineData("SML.16.7.0", 450)]
    [InlineData("SML[\"16.7.0\"]", 450)]
    [InlineData("$['SML']['16.7.0']", 450)]
    [InlineData("SML.16.8", 1)]
    [InlineData("a.b", 2)]
    [InlineData("[\"a.b\"]", 3)]
    [InlineData("rows[0].1.8.0[1]", 5)]
    [InlineData("P[W]", 6)]
    [InlineData("ENERGY.Power.2", null)]
    [InlineData("ENERGY.Power.-1", null)]
    [InlineData("ENERGY.Power[99999999999]", null)]
    [InlineData("energy.Power.1", null)]
    [InlineData("a.b.c", null)]
    public void A_path_finds_its_value(string path, int? expected)
    {
        Assert.True(FieldPath.IsValid(path));
        Assert.Equal(expected, FieldPath.Find(Document, path)?.GetInt32());
    }

    [Theory]
    [InlineData("")]
    [InlineData(".a")]
    [InlineData("a.")]
    [InlineData("a..b")]
    [InlineData("a[1")]
    [InlineData("a[\"b]")]
    [InlineData("a\nb")]
    public void A_path_with_an_empty_step_or_an_open_bracket_is_not_valid(string path) =>
        Assert.False(FieldPath.IsValid(path));

    [Fact]
    public void A_key_that_is_a_dollar_sign_comes_before_the_mark_of_the_root() =>
        Assert.Equal(1, FieldPath.Find(JsonElement.Parse("""{"$": {"a": 1}, "a": 2}"""), "$.a")?.GetInt32());

    [Fact]
    public void Each_listed_field_finds_its_own_value()
    {
        var found = FieldPath.Fields(Document).Split(", ").Select(path => FieldPath.Find(Document, path)?.GetInt32());

        Assert.Equal([300, 700, 450, 1, 2, 3, 4, 5, 6, 7, 8], found);
    }

    [Theory]
    [InlineData("""{"SML": {"16.7.0": 1}, "on": [true]}""", "SML.16.7.0, on.0")]
    [InlineData("""[{"a": 1}]""", "0.a")]
    [InlineData("""{"a\nb": 1, "c": 2}""", "c")]
    [InlineData("""{"a": 1, "\ud800": 2}""", "a, …")]
    [InlineData("21", "none")]
    public void Fields_are_listed_as_one_would_type_them(string json, string expected) =>
        Assert.Equal(expected, FieldPath.Fields(JsonElement.Parse(json)));

    [Fact]
    public void A_long_list_of_fields_is_cut_short()
    {
        var fields = FieldPath.Fields(JsonElement.Parse($"[{string.Join(',', Enumerable.Range(0, 10_000))}]"));

        Assert.InRange(fields.Length, 300, 401);
        Assert.EndsWith(", …", fields, StringComparison.Ordinal);
    }

    [Fact]
    public void A_path_that_fits_in_too_many_ways_is_given_up()
    {
        // Only the long key leads to the end, and thousands of ways through the short ones come before it.
        static string Tree(int depth) =>
            depth == 0 ? "0" : $$"""{"a": {{Tree(depth - 1)}}, "a.a": {{Tree(depth - 1)}}}""";
        var path = string.Join('.', Enumerable.Repeat("a", 30));
        JsonElement Beside(string tree) => JsonElement.Parse($$"""{"a": {{tree}}, "{{path}}": 1}""");

        Assert.NotNull(FieldPath.Find(Beside(Tree(2)), path));
        Assert.Null(FieldPath.Find(Beside(Tree(10)), path));
    }
}
