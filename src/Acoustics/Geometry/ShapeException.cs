namespace RenderFarm.Acoustics.Geometry;

/// <summary>Some geometry is no room. The message says where, and what to do.</summary>
public sealed class ShapeException(string message) : Exception(message);
