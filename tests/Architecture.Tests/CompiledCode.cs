using Mono.Cecil;

namespace RenderFarm.Architecture.Tests;

/// <summary>
/// Reads which types a project's types use. It goes through the instructions of every nested type, so it also sees into lambdas,
/// iterators and the state machines of an optimised build's async methods.
/// </summary>
internal static class CompiledCode
{
    public static ModuleDefinition Open(string project)
    {
        string file = project == "Cli" ? "renderfarm.dll" : $"RenderFarm.{project}.dll";
        return ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, file));
    }

    /// <returns>Outermost types only, with repeats.</returns>
    public static IEnumerable<TypeReference> UsedBy(TypeDefinition type) => MentionsIn(type).SelectMany(TypesIn);

    private static IEnumerable<object?> MentionsIn(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(implemented => implemented.InterfaceType),
        .. type.GenericParameters.SelectMany(parameter => parameter.Constraints).Select(constraint => constraint.ConstraintType),
        .. type.CustomAttributes.Select(attribute => attribute.AttributeType),
        .. type.Fields,
        .. type.Methods,
        .. type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions).Select(step => step.Operand),
        .. type.NestedTypes.SelectMany(MentionsIn),
    ];

    private static IEnumerable<TypeReference> TypesIn(object? mention) => mention switch
    {
        GenericParameter => [],
        GenericInstanceType generic => TypesInAll([generic.ElementType, .. generic.GenericArguments]),
        TypeSpecification arrayOrPointer => TypesIn(arrayOrPointer.ElementType),
        TypeReference { IsNested: true } nested => TypesIn(nested.DeclaringType),
        TypeReference type => [type],
        GenericInstanceMethod generic => TypesInAll([generic.ElementMethod, .. generic.GenericArguments]),
        MethodReference method =>
            TypesInAll([method.DeclaringType, method.ReturnType, .. method.Parameters.Select(parameter => parameter.ParameterType)]),
        FieldReference field => TypesInAll([field.DeclaringType, field.FieldType]),
        _ => [],
    };

    private static IEnumerable<TypeReference> TypesInAll(IEnumerable<object> mentions) => mentions.SelectMany(TypesIn);
}
