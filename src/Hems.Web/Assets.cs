using Microsoft.AspNetCore.Http;

namespace Hems.Web;

/// <summary>The page's files, which are inside the executable. They hold nothing about the home.</summary>
internal static class Assets
{
    private static readonly string Build = $"\"{typeof(Assets).Module.ModuleVersionId:N}\"";

    /// <returns>Whether there is such a file.</returns>
    public static async Task<bool> SendAsync(HttpContext context, string path)
    {
        var name = path switch
        {
            "/" or "/installer/" => $"{path}index.html",
            "/api/openapi.json" => "/openapi.json",
            _ => path,
        };
        await using var content = typeof(Assets).Assembly.GetManifestResourceStream($"page{name}");
        if (content is null)
        {
            return false;
        }

        var response = context.Response;
        (response.Headers.ETag, response.Headers.CacheControl) = (Build, "no-cache");
        if (context.Request.Headers.IfNoneMatch == Build)
        {
            response.StatusCode = 304;
            return true;
        }

        response.ContentLength = content.Length;
        response.ContentType = Path.GetExtension(name) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".svg" => "image/svg+xml",
            ".png" => "image/png",
            ".webmanifest" => "application/manifest+json",
            _ => Reply.JsonType,
        };
        await content.CopyToAsync(response.Body, 16 * 1024, context.RequestAborted);
        return true;
    }
}
