namespace RenderFarm.Acoustics.Dsp;

public static class Decibels
{
    public static double ToAmplitude(double decibels) => Math.Pow(10, decibels / 20);

    public static double FromAmplitude(double amplitude) => 20 * Math.Log10(amplitude);
}
