namespace RenderFarm.Formats.Meshes;

/// <summary>Reads a model by what is in it, whatever it is called.</summary>
internal static class MeshReader
{
    /// <param name="readFile">Gives the model, and any file that it refers to, by a name relative to the scene.</param>
    /// <exception cref="InputException">The file is no model, or is damaged or too large.</exception>
    public static MeshFile Read(string name, Func<string, byte[]> readFile) => new(
        ObjReader.Read(readFile(name), name).ConvertAll(face => new MeshFace([.. face.Corners], new FaceNames(face.Name, []))), UpAxis.Y);
}
