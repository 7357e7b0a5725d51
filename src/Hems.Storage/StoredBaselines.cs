using Hems.Model.Control;

namespace Hems.Storage;

/// <summary>A file format: the plans that signals are compared with. Times are Unix seconds.</summary>
internal sealed record StoredBaselines(StoredPlan[] Plans, StoredBaseline[] Signals);

/// <param name="Times">Of the steps' starts, and of the last one's end.</param>
internal sealed record StoredPlan(long Frozen, long[] Times, double[] GridKw);

/// <param name="Plan">An index, or null if there was no plan when the signal came.</param>
internal sealed record StoredBaseline(
    string Id,
    SignalKind Kind,
    LimitScope Scope,
    double? LimitKw,
    long Start,
    long End,
    long KnownMs,
    long KeptUntil,
    int? Plan
);
