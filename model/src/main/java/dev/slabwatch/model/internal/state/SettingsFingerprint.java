package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.List;
import java.util.stream.Collectors;

/** The text in which a checkpoint notes the settings that its model was made under. */
public final class SettingsFingerprint {
    /** The settings that say what a cell's value and its error mean. A model adjusts to a change of any other. */
    private static final List<Setting<?>> READING = List.of(
            SolverSettings.METHOD,
            DetectorSettings.TRANSFORM,
            DetectorSettings.PERIOD,
            DetectorSettings.MISSING_VALUE,
            DetectorSettings.FRAMES,
            DetectorSettings.FRAME_WIDTH);

    private SettingsFingerprint() {}

    /** Only settings that differ from their defaults count, so that a setting added later changes nothing. */
    public static String of(Settings settings) {
        return DetectorSettings.MODEL.stream()
                .filter(settings::isChanged)
                .map(setting -> setting.name() + "=" + settings.text(setting))
                .sorted()
                .collect(Collectors.joining("\n"));
    }

    /** Says whether a model with this fingerprint has read and fitted its slabs as these settings would. */
    public static boolean suits(String fingerprint, Settings settings) {
        return reading(fingerprint).equals(reading(of(settings)));
    }

    private static List<String> reading(String fingerprint) {
        return fingerprint
                .lines()
                .filter(line -> READING.stream().anyMatch(setting -> line.startsWith(setting.name() + "=")))
                .toList();
    }
}
