namespace RenderFarm.Acoustics.Propagation;

/// <summary>Still, uniform air.</summary>
/// <param name="Temperature">Degrees Celsius.</param>
/// <param name="Humidity">Relative, in percent.</param>
/// <param name="Pressure">Kilopascals.</param>
/// <param name="Absorbs">False for air that carries sound without loss.</param>
public sealed record Air(double Temperature = 20, double Humidity = 50, double Pressure = 101.325, bool Absorbs = true)
{
    private const double ReferenceKelvin = 293.15;
    private const double ReferencePressure = 101.325;

    /// <summary>Metres per second.</summary>
    public double SpeedOfSound => 343.2 * Math.Sqrt(Kelvin / ReferenceKelvin);

    private double Kelvin => Temperature + 273.15;

    /// <summary>The loss of a pure tone in decibels per metre, by ISO 9613-1.</summary>
    public double LossPerMetre(double frequency)
    {
        if (!Absorbs)
        {
            return 0;
        }

        double warmth = Kelvin / ReferenceKelvin;
        double p = Pressure / ReferencePressure;
        double vapour = Humidity * Math.Pow(10, (-6.8346 * Math.Pow(273.16 / Kelvin, 1.261)) + 4.6151) / p;
        double oxygenRelaxation = p * (24 + (4.04e4 * vapour * (0.02 + vapour) / (0.391 + vapour)));
        double nitrogenRelaxation = p / Math.Sqrt(warmth) * (9 + (280 * vapour * Math.Exp(-4.170 * ((1 / Math.Cbrt(warmth)) - 1))));

        double f2 = frequency * frequency;
        double classical = 1.84e-11 / p * Math.Sqrt(warmth);
        double oxygen = 0.01275 * Math.Exp(-2239.1 / Kelvin) / (oxygenRelaxation + (f2 / oxygenRelaxation));
        double nitrogen = 0.1068 * Math.Exp(-3352 / Kelvin) / (nitrogenRelaxation + (f2 / nitrogenRelaxation));
        return 8.686 * f2 * (classical + (Math.Pow(warmth, -2.5) * (oxygen + nitrogen)));
    }

    /// <summary>The m of room acoustics: energy falls as exp(-m * metres).</summary>
    internal double EnergyAttenuation(double frequency) => LossPerMetre(frequency) * Math.Log(10) / 10;
}
