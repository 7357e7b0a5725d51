namespace Hems.Model;

/// <summary>Input that a person can mend. Commands print the message alone and exit with code 2.</summary>
/// <param name="where">The place, such as <c>house.yaml:14</c> or <c>--to</c>.</param>
/// <param name="problem">What is wrong and how to mend it, in whole sentences.</param>
public sealed class InputException(string where, string problem) : Exception($"{where}: {problem}")
{
    public string Where { get; } = where;

    public string Problem { get; } = problem;
}
