using Mono.Cecil;

namespace RenderFarm.Architecture.Tests;

/// <summary>One type's use of something in another folder of src.</summary>
/// <param name="From">The folder of the type, such as <c>Acoustics/Dsp</c>.</param>
/// <param name="Used">The name of what it uses.</param>
internal sealed record Dependency(string From, string User, string To, string Used)
{
    /// <summary>Constants leave no trace in compiled code, so a file's imports count too.</summary>
    public static Dependency[] All { get; } =
        [.. SourceTree.Projects.SelectMany(Compiled).Concat(Imported()).Where(use => use.From != use.To).Distinct()];

    public override string ToString() => $"{From}/{User} uses {To}/{Used}";

    private static Dependency[] Compiled(string project)
    {
        using ModuleDefinition module = CompiledCode.Open(project);
        return
        [
            .. from type in module.Types
               let source = SourceTree.FolderOf(type.Namespace)
               where source is not null
               from used in CompiledCode.UsedBy(type)
               let target = SourceTree.FolderOf(used.Namespace)
               where target is not null
               select new Dependency(source, type.Name, target, used.Name),
        ];
    }

    private static IEnumerable<Dependency> Imported() =>
        from file in SourceTree.Files
        from import in file.Imports
        let target = SourceTree.FolderOf(import)
        where target is not null
        select new Dependency(file.Folder, file.Name, target, "*");
}
