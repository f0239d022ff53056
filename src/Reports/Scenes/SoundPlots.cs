using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Measuring;

namespace RenderFarm.Reports.Scenes;

/// <summary>Responses and sound, in time and in frequency.</summary>
internal static class SoundPlots
{
    private const int Columns = 500;
    private const int Rows = 200;
    private const double LowestFrequency = 50;

    public static PlotModel HrtfAlongTheWay(SceneStudy study, int ear)
    {
        int rate = study.Scene.SampleRate;
        double top = Math.Min(rate / 2, 18000);
        double[] frequencies = [.. Enumerable.Range(0, Rows).Select(row => top * (row + 0.5) / Rows)];
        double[][] spectra = [.. study.Times(Columns / 2).Select(time =>
            HrirCues.Spectrum(
                study.Head.ResponseTo(study.Table.Leading(study.Source, time).Path.Direction, rate)[ear], rate, frequencies))];
        return Figure.Panel(ear == 0 ? "Left ear" : "Right ear",
            Figure.Linear("Time (s)", 0, study.Scene.Duration), Figure.Linear("Frequency (kHz)", 0, top / 1000))
            .AddPicture(spectra, "dB", -35, 15, OxyPalettes.Viridis(255));
    }

    public static PlotModel Response(SceneStudy study)
    {
        double seconds = (double)study.Response.Length / study.Scene.SampleRate;
        (double Time, double Level)[] peaks =
            [.. Envelope(study.Response, seconds).Select(e => (e.Time, Decibels.FromAmplitude(Math.Max(e.High, -e.Low) + 1e-15)))];
        double top = 10 * Math.Ceiling((peaks.Max(peak => peak.Level) + 1) / 10);
        PlotModel model =
            Figure.Panel("Impulse response", Figure.Linear("Time (s)", 0, seconds), Figure.Linear("Peak level (dB)", top - 100, top, 20));
        model.Series.Add(Area(null, peaks.Select(peak => (peak.Time, top - 100, Math.Max(peak.Level, top - 100))), Figure.Colours[0]));
        return model;
    }

    public static PlotModel Decay(SceneStudy study)
    {
        double seconds = (double)study.Response.Length / study.Scene.SampleRate;
        PlotModel model =
            Figure.Panel("Schroeder decay", Figure.Linear("Time (s)", 0, seconds), Figure.Linear("Energy left (dB)", -60, 0, 10));
        foreach ((double centre, RoomMeasures band) in study.Bands.Where(band => band.Centre is 125 or 500 or 2000 or 8000))
        {
            model.AddLine($"{centre} Hz", band.Decay.Select((level, ms) => (ms / 1000.0, level))
                .Where((_, ms) => ms % ((band.Decay.Length / Columns) + 1) == 0));
        }

        return model.WithLegendBelow();
    }

    public static PlotModel Waveform(SceneStudy study)
    {
        double seconds = (double)study.Excerpt[0].Length / study.Scene.SampleRate;
        PlotModel model = Figure.Panel("Waveform", Figure.Linear("Time (s)", 0, seconds), Figure.Linear("Pressure"));
        foreach ((int ear, float[] samples) in study.Excerpt.Index())
        {
            model.Series.Add(Area(ear == 0 ? "left" : "right", Envelope(samples, seconds), OxyColor.FromAColor(150, Figure.Colours[ear])));
        }

        return model.WithLegendBelow();
    }

    public static PlotModel SpectrogramOf(SceneStudy study)
    {
        int rate = study.Scene.SampleRate;
        double octaves = Math.Log2(Math.Min(rate / 2, 20000) / LowestFrequency);
        double[][] levels = Spectrogram.Of(study.Excerpt[0], rate, Columns,
            [.. Enumerable.Range(0, Rows).Select(row => LowestFrequency * double.Exp2(octaves * row / Rows))]);
        double top = 10 * Math.Ceiling(levels.Max(column => column.Max()) / 10);

        // The picture's rows are evenly spaced in octaves, so the axis counts octaves from 1 kHz and is labelled in hertz.
        double lowest = Math.Log2(LowestFrequency / 1000);
        LinearAxis pitch = Figure.Linear("Frequency (Hz)", lowest, lowest + octaves, 1);
        pitch.LabelFormatter = octave => $"{1000 * double.Exp2(octave):0}";
        return Figure.Panel("Spectrogram, left ear", Figure.Linear("Time (s)", 0, (double)study.Excerpt[0].Length / rate), pitch)
            .AddPicture(levels, "dBFS", top - 80, top, OxyPalettes.Inferno(255));
    }

    private static IEnumerable<(double Time, double Low, double High)> Envelope(float[] samples, double seconds)
    {
        float[][] chunks = [.. samples.Chunk((samples.Length / (2 * Columns)) + 1)];
        return chunks.Select((chunk, i) => (seconds * (i + 0.5) / chunks.Length, (double)chunk.Min(), (double)chunk.Max()));
    }

    private static AreaSeries Area(string? title, IEnumerable<(double Time, double Low, double High)> envelope, OxyColor colour)
    {
        var area = new AreaSeries { Title = title, Color = colour, Color2 = colour, Fill = colour, StrokeThickness = 0.5 };
        foreach ((double time, double low, double high) in envelope)
        {
            area.Points.Add(new DataPoint(time, high));
            area.Points2.Add(new DataPoint(time, low));
        }

        return area;
    }
}
