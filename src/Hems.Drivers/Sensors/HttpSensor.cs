using Hems.Drivers.Http;
using NodaTime;

namespace Hems.Drivers.Sensors;

/// <summary>A reading that a web server gives when asked, as a bare number or as a field of JSON.</summary>
internal sealed record HttpSensor(string Reading, Uri Address) : Sensor(Reading)
{
    public HttpAccess Access { get; init; } = new();

    public string? Field { get; init; }

    /// <summary>The time between two requests.</summary>
    public Duration Period { get; init; } = Duration.FromSeconds(5);

    /// <summary>Without the query, which may hold a password.</summary>
    public override string Source => Address.GetLeftPart(UriPartial.Path);

    public override string ToString() => $"{Reading} from {Source}";
}
