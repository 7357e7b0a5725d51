using NodaTime;

namespace Hems.Model.Sites;

public sealed record Location(double Latitude, double Longitude, DateTimeZone TimeZone);
