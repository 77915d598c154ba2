package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.settings.CellPattern;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/**
 * The settings that shape a stream's model. An empty value stands for {@code auto}, which the stream's kind resolves.
 *
 * @param period the length of the cycle in slabs, or 0 if the user set none
 * @param findsCycles whether daily and weekly cycles are looked for, which is so for {@code period=auto}
 * @param zone the zone whose clocks cycles follow
 * @param missingValue the value that marks a missing cell, or NaN if there is none
 * @param memory the most heap that the window and a refit may take, in bytes
 */
public record ModelConfig(
        Optional<Integer> window,
        Optional<Integer> warmUp,
        Optional<Integer> rank,
        DetectorSettings.Transform transform,
        int period,
        boolean findsCycles,
        ZoneId zone,
        DetectorSettings.Frames frames,
        double missingValue,
        List<CellPattern> mute,
        int maxNames,
        long memory) {
    public static ModelConfig of(Settings settings) {
        return new ModelConfig(
                settings.get(DetectorSettings.WINDOW),
                settings.get(DetectorSettings.WARM_UP),
                settings.get(SolverSettings.RANK),
                settings.get(DetectorSettings.TRANSFORM),
                settings.get(DetectorSettings.PERIOD).orElse(0),
                settings.text(DetectorSettings.PERIOD).equalsIgnoreCase("auto"),
                settings.get(DetectorSettings.TIME_ZONE),
                settings.get(DetectorSettings.FRAMES),
                settings.get(DetectorSettings.MISSING_VALUE).orElse(Double.NaN),
                settings.get(DetectorSettings.MUTE),
                settings.get(DetectorSettings.MAX_NAMES),
                (long) settings.get(DetectorSettings.STREAM_MEMORY) << 20);
    }
}
