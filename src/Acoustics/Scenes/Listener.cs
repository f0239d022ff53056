using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Motion;

namespace RenderFarm.Acoustics.Scenes;

/// <param name="Head">Needed for binaural output only.</param>
public sealed record Listener(Placement Placement, Head? Head = null);

/// <summary>The ears that a listener hears with.</summary>
/// <param name="Equalize">Whether to divide out the set's diffuse-field response and extend its bass.</param>
public sealed record Head(HrirSet Set, bool Equalize);
