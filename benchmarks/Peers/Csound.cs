namespace RenderFarm.Benchmarks.Peers;

/// <summary>The same job in Csound's hrtfearly and hrtfreverb: one walking source, order 4, no air absorption.</summary>
internal static class Csound
{
    private const int Seconds = 4;

    public static double PathSecondsPerCpuSecond(Bench bench)
    {
        const string Head = "\"/usr/share/csound/hrtf/hrtf-48000-left.dat\", \"/usr/share/csound/hrtf/hrtf-48000-right.dat\"";
        const string Surface = "0.2, 0.2, 1, 1, 1";
        File.WriteAllText(Path.Combine(bench.Folder, "walk.sco"), $"i \"walker\" 0 {Seconds}\n");
        File.WriteAllText(Path.Combine(bench.Folder, "walk.orc"), $"""
            instr walker
              kturn line 0, p3, 0.65 * p3
              adry noise 0.1, 0
              aleft, aright, ibass, itreble, ipath hrtfearly adry, 4.6 + 2.3 * cos(kturn), 3.7 + 2.3 * sin(kturn), 1.7, \
                4.6, 3.7, 1.6, {Head}, 0, 8, sr, 4, 1, 0, 10, 8, 4, {Surface}, {Surface}, {Surface}
              alateleft, alateright, ilag hrtfreverb adry, ibass, itreble, {Head}, sr, ipath, 4
              out aleft + alateleft, aright + alateright
            endin

            """);
        string[] command = ["csound", "--nosound", "--nodisplays", "--sample-rate=48000",
            "--control-rate=375", "--nchnls=2", "--0dbfs=1", "walk.orc", "walk.sco"];
        return Scenes.Paths * Seconds / bench.Run(command).CpuSeconds;
    }
}
