using Hems.Files;
using Hems.Model;

namespace Hems.Controller.Tests.Setup;

/// <summary>In these texts, | ends a line.</summary>
public sealed class YamlMergeTests
{
    [Theory]
    [InlineData("a: {x: 1}|", "a: {x: 2}|", "# 😀 mine|a:|  x: 1  # why|  y: 5|", "# 😀 mine|a:|  x: 2  # why|  y: 5|")]
    [InlineData("a: {x: 1}|", "a: {x: 1, z: 3}|", "a:|  x: 7 # mine|b: 1", "a:|  x: 7 # mine|  z: 3|b: 1")]
    [InlineData("a: {x: 1, z: 3}|", "a: {z: 3}|", "a: {x: 1, y: 2,|  z: 3}|", "a: {y: 2,|  z: 3}|")]
    [InlineData("a: {x: 1.5}|", "a: {x: 2}|", "a: {x: 1,5, y: 2}|", "a: {x: 2, y: 2}|")]
    [InlineData("a: 1 # one|", "a: 2 # two|b: [1] # new|", "c: 0|a: 1 # one|", "c: 0|a: 2 # two|b: [1] # new|")]
    [InlineData("a: 1|b: {x: 1, y: 1}|", "a: 1|b: {x: 1, y: 2}|", "a: 1|", "a: 1|b: {y: 2}|")]
    [InlineData(
        "l: [{name: a, x: 1}]|",
        "l: [{name: a, x: 2}, {name: b}]|",
        "l:|- name: z|- name: a|  x: 1|",
        "l:|- name: z|- name: a|  x: 2|- {name: b}|"
    )]
    [InlineData("l: [{x: 1, name: a}]|", "l: [{name: a}]|", "l:|  - x: 1|    name: a|", "l:|  - name: a|")]
    [InlineData("k: 1|l: [{name: a}]|", "k: 1|", "l:|  - name: a|    x: 1|  - name: z|k: 1|", "l:|  - name: z|k: 1|")]
    [InlineData("k: 1|", "k: 1|l: [{name: a}]|", "k: 1|l: {name: z}|", "k: 1|l: [{name: z}, {name: a}]|")]
    [InlineData("p: {w: {x: 1}}|", "p: {w: {x: 2}}|", "p: {w: [{x: 1}, {x: 9}]}|", "p: {w: [{x: 2}, {x: 9}]}|")]
    [InlineData(
        "l: [{name: a, profile: p}]|",
        "l: [{name: a, profile: q}]|",
        "l: [{name: a, profile: p, unit: 3}]|",
        "l: [{name: a, profile: q}]|"
    )]
    [InlineData("a: {x: 1}|", "a: {x: \"b, c: d\"}|", "{a: {x: 1}, y: 2}", "{a: {x: \"b, c: d\"}, y: 2}")]
    [InlineData(
        "a: {v: 1, w: 1, x: 1, y: 1}|",
        "a: {v: 200, w: 30, z: 4, y: 5000}|",
        "a: {v: 1, k: 0, w: 1, x: 1, y: 1}|",
        "a: {v: 200, k: 0, w: 30, y: 5000, z: 4}|"
    )]
    public void Only_what_has_changed_is_touched(string before, string after, string own, string merged) =>
        Assert.Equal(merged.Replace('|', '\n'), Merge(before, after, own).Text);

    [Fact]
    public void It_names_what_changes_and_what_of_that_was_set_by_hand()
    {
        var merge = Merge("a: {x: 1, y: 1, z: 1}", "a: {x: 2, y: 2, z: 1}", "a: {x: 1.0, y: 7, z: 7}");

        Assert.Equal(["a.x", "a.y"], merge.Changed);
        Assert.Equal(["a.y"], merge.Overwritten);
    }

    [Fact]
    public void What_an_anchor_shares_is_left_to_an_editor() =>
        Assert.Contains(
            "anchor",
            Assert.Throws<InputException>(() => Merge("b: {x: 1}", "b: {x: 2}", "a: &s {x: 1}|b: *s")).Message,
            StringComparison.Ordinal
        );

    private static YamlMerge Merge(string before, string after, string own) =>
        new(before.Replace('|', '\n'), after.Replace('|', '\n'), own.Replace('|', '\n'), "site.yaml");
}
