package dev.slabwatch.app.internal.config;

import static dev.slabwatch.model.settings.Setting.choice;
import static dev.slabwatch.model.settings.Setting.whole;

import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.SettingException;
import dev.slabwatch.model.settings.Settings;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The settings that say how a stream's events become slabs. */
public final class EventSettings {
    private static final Setting.Type<String> FIELD = new Setting.Type<>("a field", EventSettings::field);
    static final Setting.Type<Long> MILLIS =
            new Setting.Type<>("0, or a whole number of ms, s, m, h, d or w", EventSettings::millis);

    public static final Setting<Optional<List<String>>> AXES = new Setting<>(
            "event-axes",
            "none",
            new Setting.Type<>("one to three fields, with commas between", EventSettings::axes).or("none"),
            "The fields that name an event's cell, such as `from,to`. A dot reaches into a nested object.");
    public static final Setting<Optional<String>> TIME = new Setting<>(
            "event-time",
            "auto",
            new Setting.Type<>("a field, none", FIELD.parser()).or("auto"),
            "The field with an event's time. `none` takes the record's timestamp, as does `auto` for an event with no field `time`.");
    public static final Setting<Optional<String>> VALUE = new Setting<>(
            "event-value", "none", FIELD.or("none"), "The field with an event's value. With `none`, each counts as 1.");
    public static final Setting<Aggregate> AGGREGATE = new Setting<>(
            "event-aggregate",
            "sum",
            choice(Aggregate.class),
            "How a cell's values in one interval are combined. A cell with no event is 0 in a sum or a count, keeps its value under `last`, and is otherwise missing.");
    public static final Setting<Optional<MeasureList>> MEASURES = new Setting<>(
            "event-measures",
            "none",
            new Setting.Type<>("measures such as count,p95(latency)", MeasureList::parse).or("none"),
            "Several figures from the same events, as the slabs' last axis. They take the place of `event-value` and `event-aggregate`.");
    public static final Setting<Optional<Condition>> WHERE = new Setting<>(
            "event-where",
            "none",
            new Setting.Type<>("a condition such as op == 'c'", Condition::parse).or("none"),
            "Leaves out every event for which this does not hold.");
    public static final Setting<String> INTERVAL = new Setting<>(
            "event-interval",
            "1m",
            new Setting.Type<>(
                    Interval.ALLOWED,
                    text -> Interval.parse(text, ZoneOffset.UTC).toString()),
            "The time that one slab covers.");
    public static final Setting<Long> GRACE =
            new Setting<>("event-grace", "5s", MILLIS, "How long after its end an interval still takes events.");
    public static final Setting<Long> CLOSE_AFTER = new Setting<>(
            "close-after",
            "10s",
            MILLIS,
            "How long a stream must have had no event before the wall clock may close its intervals.");
    public static final Setting<Integer> MAX_CELLS = new Setting<>(
            "event-max-cells",
            "250000",
            whole(1, 333_333),
            "The most cells in one interval. An event for a further cell is dead-lettered.");

    public static final List<Setting<?>> ALL =
            List.of(AXES, TIME, VALUE, AGGREGATE, MEASURES, WHERE, INTERVAL, GRACE, CLOSE_AFTER, MAX_CELLS);

    /** These, and the one service setting that a stream may have its own value of. */
    static final List<Setting<?>> PER_STREAM =
            Stream.concat(ALL.stream(), Stream.of(ServiceSettings.MAX_GAP)).toList();

    private EventSettings() {}

    /** Throws {@link SettingException} if the settings contradict each other. */
    static void check(Settings settings) {
        if (settings.get(MEASURES).isPresent()
                && settings.get(AXES).orElse(List.of()).size() == Slab.MAX_AXES) {
            throw new SettingException(
                    "setting \"event-measures\" is the slabs' last axis, so \"event-axes\" may have two fields at most");
        }
    }

    private static String field(String text) {
        if (text.isBlank() || text.contains(",")) {
            throw new IllegalArgumentException();
        }
        return text.strip();
    }

    static List<String> axes(String text) {
        List<String> fields =
                Arrays.stream(text.split(",", -1)).map(EventSettings::field).toList();
        if (fields.size() > Slab.MAX_AXES) {
            throw new IllegalArgumentException();
        }
        return fields;
    }

    static long millis(String text) {
        if (text.endsWith("mo") || text.endsWith("y")) {
            throw new IllegalArgumentException();
        }
        return text.matches("0 ?(ms|[smhdw])?")
                ? 0
                : Interval.parse(text, ZoneOffset.UTC).millis();
    }
}
