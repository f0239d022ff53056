using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Formats.Tests.Meshes;

public class MaterialTableTests
{
    [Fact]
    public void Every_material_has_absorption_and_scattering_between_0_and_1()
    {
        Assert.Equal(Materials.BuiltIn.Keys, Materials.Scattering.Keys);
        Assert.All(Materials.BuiltIn.Values.Concat(Materials.Scattering.Values), curve => Assert.True(curve.Min > 0 && curve.Max < 1));
    }

    [Fact]
    public void No_material_is_named_as_a_surface_or_a_ground() => Assert.Empty(
        Materials.BuiltIn.Keys.Intersect(["floor", "ceiling", "walls", "default", "rigid", "none", .. SoftGround.BuiltIn.Keys]));
}
