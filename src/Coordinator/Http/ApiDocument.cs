using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using RenderFarm.Storage;

namespace RenderFarm.Coordinator.Http;

/// <summary>What the OpenAPI document cannot learn from the routes themselves.</summary>
internal static class ApiDocument
{
    public static void Configure(OpenApiOptions options)
    {
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info =
                new OpenApiInfo { Title = "RenderFarm", Version = "1", Description = "Errors are problem details with a stable `code`." };
            document.AddComponent("token", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            document.Security = [new() { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
            return Task.CompletedTask;
        });
        options.AddSchemaTransformer((schema, context, _) =>
        {
            var hash = new OpenApiSchema { Type = JsonSchemaType.String, Pattern = "^[0-9a-f]{64}$" };
            if (context.JsonTypeInfo.Type == typeof(BlobId))
            {
                schema.Type = hash.Type;
                schema.Pattern = hash.Pattern;
            }
            else if (context.JsonTypeInfo.ElementType == typeof(BlobId))
            {
                schema.Items = hash;
            }

            return Task.CompletedTask;
        });
    }
}
