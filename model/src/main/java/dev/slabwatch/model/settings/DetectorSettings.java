package dev.slabwatch.model.settings;

import static dev.slabwatch.model.settings.Setting.choice;
import static dev.slabwatch.model.settings.Setting.number;
import static dev.slabwatch.model.settings.Setting.whole;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The settings of one stream's detector. They include the {@link SolverSettings}. */
public final class DetectorSettings {
    /** What is done to values before they are modelled. */
    public enum Transform {
        AUTO,
        NONE,
        SQRT,
        LOG
    }

    /** Whether a stream's slabs are the frames of a video. */
    public enum Frames {
        AUTO,
        YES,
        NO
    }

    /** Which changes may alert. */
    public enum Direction {
        BOTH,
        UP,
        DOWN
    }

    public static final Setting<Optional<Integer>> WINDOW = new Setting<>(
            "window",
            "auto",
            whole(8, 100_000).or("auto"),
            "Number of recent slabs that the model is fitted to. `auto` is 336 (120 for frames and large sparse slabs), at least four periods,"
                    + " and no more than `stream-memory` holds.");
    public static final Setting<Optional<Integer>> WARM_UP = new Setting<>(
            "warm-up",
            "auto",
            whole(8, 100_000).or("auto"),
            "Number of slabs learned before the first is judged. `auto` is 48; 24 for frames and for slabs a day or"
                    + " more apart; with a period, two periods and up to 48 slabs more.");
    public static final Setting<Transform> TRANSFORM = new Setting<>(
            "transform",
            "auto",
            choice(Transform.class),
            "Applied to each value first. `auto` is `sqrt` for counts (whole numbers from 0, except in frames) and with `cpapr`, else `none`.");
    public static final Setting<Optional<Integer>> PERIOD = new Setting<>(
            "period",
            "auto",
            new Setting.Type<>(
                    "a whole number from 2 to 20000, auto or none",
                    text -> text.equalsIgnoreCase("auto")
                            ? Optional.empty()
                            : whole(2, 20_000).or("none").parser().apply(text)),
            "Length of the stream's cycle in slabs, such as 168 for a week of hours. `auto` finds days, weeks and each cell's own cycle from the slabs' times, and `none` assumes no cycle.");
    public static final Setting<ZoneId> TIME_ZONE = new Setting<>(
            "time-zone",
            "UTC",
            new Setting.Type<>("a zone such as UTC, Europe/Paris or +05:30", DetectorSettings::zone),
            "The clocks that cycles follow, where days and months start, and the zone of times in events and tables that name none.");
    public static final Setting<Optional<Double>> MISSING_VALUE = new Setting<>(
            "missing-value", "none", number().or("none"), "A value that means missing, as `null` and NaN do.");
    public static final Setting<List<CellPattern>> MUTE = new Setting<>(
            "mute",
            "",
            CellPattern.list(),
            "Cells that are neither judged nor learned, such as `checkout,*; *,3` for a row and a column.");
    public static final Setting<Frames> FRAMES = new Setting<>(
            "frames",
            "auto",
            choice(Frames.class),
            "Whether slabs of at least 32 × 32 with one to four layers are video. `auto` guesses from the first slab's values.");
    public static final Setting<Optional<Integer>> FRAME_WIDTH = new Setting<>(
            "frame-width",
            "none",
            whole(32, 100_000).or("none"),
            "A wider frame is scaled down by a whole factor to at most this many pixels. Its verdict then refers to the small frame.");
    public static final Setting<Integer> MAX_NAMES = new Setting<>(
            "max-names",
            "50000",
            whole(1, 2_000_000),
            "Most names on one axis. At the cap, a new name takes the place of the one unseen for longest. On a longer axis without names, only positions in use are held.");
    public static final Setting<Integer> STREAM_MEMORY = new Setting<>(
            "stream-memory",
            "256",
            whole(1, 1_000_000),
            "Megabytes of heap that one stream's window and refit may take. A slab whose window cannot fit is refused.");

    public static final Setting<Double> FALSE_ALARM_RATE = new Setting<>(
            "false-alarm-rate",
            "0.002",
            number(1e-9, 0.5),
            "Share of ordinary slabs at which an incident may open. The threshold follows from it.");
    public static final Setting<Optional<Integer>> ADAPT_AFTER = new Setting<>(
            "adapt-after",
            "48",
            Span.type(2, 1_000_000).or("never"),
            "Length, in slabs or as a duration, at which an incident becomes the new normal.");
    public static final Setting<Integer> RESHAPE_AFTER = new Setting<>(
            "reshape-after",
            "10",
            whole(1, 1_000_000),
            "Number of refused slabs in a row, all of one new shape, after which the stream starts again in that shape.");
    public static final Setting<Integer> MAX_OUTLIERS =
            new Setting<>("max-outliers", "20", whole(0, 1000), "Most cells that a verdict lists under `outliers`.");
    public static final Setting<Direction> DIRECTION =
            new Setting<>("direction", "both", choice(Direction.class), "Whether rises, drops or both may alert.");
    public static final Setting<Double> MIN_CHANGE = new Setting<>(
            "min-change",
            "0",
            number(0, 1e18),
            "A cell counts only if it is at least this far from its expected value.");
    public static final Setting<Double> MIN_RELATIVE_CHANGE = new Setting<>(
            "min-relative-change",
            "0",
            number(0, 1e6),
            "A cell counts only if it is off by at least this share of its expected value.");
    public static final Setting<Optional<Double>> LOWER_LIMIT = new Setting<>(
            "lower-limit",
            "none",
            number().or("none"),
            "After the warm-up, a cell below this alerts, whatever the model expects.");
    public static final Setting<Optional<Double>> UPPER_LIMIT = new Setting<>(
            "upper-limit",
            "none",
            number().or("none"),
            "After the warm-up, a cell above this alerts, whatever the model expects.");
    public static final Setting<Integer> CONSECUTIVE = new Setting<>(
            "consecutive",
            "1",
            Span.type(1, 100_000),
            "Number of slabs in a row, or the duration, that must offend before one alerts.");

    /** The settings that {@link #CELLS} can give to single cells. */
    public static final List<Setting<?>> PER_CELL =
            List.of(DIRECTION, MIN_CHANGE, MIN_RELATIVE_CHANGE, LOWER_LIMIT, UPPER_LIMIT, CONSECUTIVE, ADAPT_AFTER);

    public static final Setting<List<CellSettings>> CELLS = new Setting<>(
            "cells",
            "",
            CellSettings.TYPE,
            "Rules for the cells that a pattern matches, or a map of them in a file. For each rule, the first pattern that matches and sets it wins.");

    public static final Setting<List<CellPattern>> CELL_METRICS = new Setting<>(
            "cell-metrics",
            "",
            CellPattern.list(),
            "Cells whose value, expected value and band the service exports as gauges, such as `checkout,*`, or `*` for all.");

    public static final Setting<Map<String, String>> LABELS = new Setting<>(
            "labels",
            "",
            LabelList.TYPE,
            "Labels for the stream's incidents and notifications, such as `team=payments; severity=page`, or a map in a file. They win over a slab's own.");

    /** The settings that can change while a stream runs, since they change nothing that it has learned. */
    public static final List<Setting<?>> RULES = Stream.<Setting<?>>concat(PER_CELL.stream(), Stream.of(CELLS, LABELS))
            .toList();

    /** The settings that shape the model. A change of most of them takes effect at the next refit. */
    public static final List<Setting<?>> MODEL = Stream.<Setting<?>>concat(
                    SolverSettings.ALL.stream(),
                    Stream.of(
                            WINDOW,
                            WARM_UP,
                            TRANSFORM,
                            PERIOD,
                            MISSING_VALUE,
                            MUTE,
                            FRAMES,
                            FRAME_WIDTH,
                            MAX_NAMES,
                            STREAM_MEMORY))
            .toList();

    public static final List<Setting<?>> ALL = Stream.<Setting<?>>concat(
                    MODEL.stream(),
                    Stream.of(
                            TIME_ZONE,
                            FALSE_ALARM_RATE,
                            ADAPT_AFTER,
                            RESHAPE_AFTER,
                            MAX_OUTLIERS,
                            DIRECTION,
                            MIN_CHANGE,
                            MIN_RELATIVE_CHANGE,
                            LOWER_LIMIT,
                            UPPER_LIMIT,
                            CONSECUTIVE,
                            CELLS,
                            CELL_METRICS,
                            LABELS))
            .toList();

    private DetectorSettings() {}

    public static Settings defaults() {
        return Settings.of(ALL);
    }

    private static ZoneId zone(String text) {
        try {
            return ZoneId.of(text);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** Throws {@link SettingException} if the settings contradict each other. */
    public static void check(Settings settings) {
        SolverSettings.check(settings);
        int window = settings.get(WINDOW).orElse(Integer.MAX_VALUE);
        int period = settings.get(PERIOD).orElse(0);
        int warmUp = settings.get(WARM_UP).orElse(Integer.MAX_VALUE);
        if (Math.min(window, warmUp) < 2 * period) {
            throw new SettingException("setting \"" + (window < 2 * period ? WINDOW : WARM_UP).name()
                    + "\" must be at least " + 2 * period + ", to hold two cycles of period " + period);
        }
        checkRules(settings);
        for (CellSettings own : settings.get(CELLS)) {
            try {
                checkRules(own.over(settings));
            } catch (SettingException e) {
                throw new SettingException("cells \"" + CellPattern.text(own.cells()) + "\": " + e.getMessage());
            }
        }
    }

    private static void checkRules(Settings settings) {
        if (settings.get(LOWER_LIMIT).orElse(Double.NEGATIVE_INFINITY)
                > settings.get(UPPER_LIMIT).orElse(Double.POSITIVE_INFINITY)) {
            throw new SettingException("setting \"lower-limit\" must not be above \"upper-limit\"");
        }
        if (Span.of(settings.text(CONSECUTIVE)).exceeds(Span.of(settings.text(ADAPT_AFTER)))) {
            throw new SettingException("setting \"consecutive\" must not be above \"adapt-after\" ("
                    + settings.text(ADAPT_AFTER) + "), or every incident would be learned before it alerts");
        }
    }
}
