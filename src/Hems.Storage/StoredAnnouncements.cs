namespace Hems.Storage;

/// <summary>A file format: what a site has left at its broker.</summary>
internal sealed record StoredAnnouncements(string Site, StoredAnnouncement[] All);

/// <summary>A retained topic, or one entity in a device's topic.</summary>
/// <param name="Withdrawn">When that was first said, in Unix seconds.</param>
internal sealed record StoredAnnouncement(string Topic, string? Component, string? Platform, long? Withdrawn);
