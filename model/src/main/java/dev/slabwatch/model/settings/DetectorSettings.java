package dev.slabwatch.model.settings;

import static dev.slabwatch.model.settings.Setting.number;
import static dev.slabwatch.model.settings.Setting.whole;

import java.util.List;
import java.util.Optional;

/** The settings of one stream's detector. */
public final class DetectorSettings {
    public static final Setting<Optional<Integer>> RANK =
            new Setting<>("rank", "auto", whole(1, 128).or("auto"), "Number of patterns in the model.");
    public static final Setting<Optional<Integer>> WINDOW = new Setting<>(
            "window", "auto", whole(8, 100_000).or("auto"), "Number of recent slabs that the model is fitted to.");
    public static final Setting<Optional<Integer>> WARM_UP = new Setting<>(
            "warm-up", "auto", whole(4, 100_000).or("auto"), "Number of slabs learned before the first is judged.");
    public static final Setting<Double> FALSE_ALARM_RATE =
            new Setting<>("false-alarm-rate", "0.002", number(1e-9, 0.5), "Share of ordinary slabs that may alert.");

    public static final List<Setting<?>> ALL = List.of(RANK, WINDOW, WARM_UP, FALSE_ALARM_RATE);

    private DetectorSettings() {}

    public static Settings defaults() {
        return Settings.of(ALL);
    }
}
