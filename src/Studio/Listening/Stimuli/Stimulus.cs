namespace RenderFarm.Studio.Listening.Stimuli;

/// <summary>What the source sound is sent through.</summary>
/// <param name="Ears">The left and the right ear's taps.</param>
/// <param name="Gain">An amplitude.</param>
internal sealed record Stimulus(float[][] Ears, double Gain);
