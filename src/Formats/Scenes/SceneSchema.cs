namespace RenderFarm.Formats.Scenes;

public static class SceneSchema
{
    public const string FileName = "scene.schema.json";

    /// <summary>A JSON Schema of the scene format, for completion in editors. <see cref="SceneReader"/> has the last word.</summary>
    public static string Json
    {
        get
        {
            using var reader = new StreamReader(typeof(SceneSchema).Assembly.GetManifestResourceStream(FileName)!);
            return reader.ReadToEnd();
        }
    }
}
