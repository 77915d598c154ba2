package dev.slabwatch.app.internal.config;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import dev.slabwatch.model.settings.CellPattern;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A quiet window that the configuration schedules: either at each time of a cron expression for some time, or once from one
 * date or time to another. Times without an offset are on the clocks of the stream's {@code time-zone}.
 */
public final class ScheduledWindow {
    /** The names that a window may have in a file. */
    public static final List<String> FIELDS = List.of("streams", "cells", "cron", "for", "from", "to", "comment");

    /** No clock has been moved by more than this for daylight saving. */
    private static final Duration CLOCK_CHANGE = Duration.ofHours(3);

    /** One stretch of quiet, in milliseconds since 1970. The end is not included. */
    public record Occurrence(long from, long until) {}

    private final Map<String, String> fields;
    private final NamePattern streams;
    private final Optional<ExecutionTime> cron;

    /** Throws {@link IllegalArgumentException}, with a message for the user, if the fields make no window. */
    public ScheduledWindow(Map<String, String> fields) {
        this.fields = Collections.unmodifiableMap(new TreeMap<>(fields));
        for (String name : fields.keySet()) {
            if (!FIELDS.contains(name)) {
                throw new IllegalArgumentException(
                        "a quiet window has no \"" + name + "\"; it takes " + String.join(", ", FIELDS));
            }
        }
        List<String> times = Stream.of("cron", "for", "from", "to")
                .filter(fields::containsKey)
                .toList();
        if (!times.equals(List.of("cron", "for")) && !times.equals(List.of("from", "to"))) {
            throw new IllegalArgumentException(
                    "a quiet window needs either \"cron\" and \"for\", or \"from\" and \"to\"");
        }
        streams = new NamePattern(fields.getOrDefault("streams", "*"));
        CellPattern.parseAll(cells());
        cron = Optional.ofNullable(fields.get("cron")).map(ScheduledWindow::parseCron);
        if (cron.isPresent()) {
            length();
        } else if (once(ZoneOffset.UTC).from() >= once(ZoneOffset.UTC).until()) {
            throw new IllegalArgumentException("a quiet window's \"from\" must come before its \"to\"");
        }
    }

    public Map<String, String> fields() {
        return fields;
    }

    public NamePattern streams() {
        return streams;
    }

    public String cells() {
        return text("cells");
    }

    public String comment() {
        return text("comment");
    }

    /** Returns the last occurrence that has begun by this time. It may be over. */
    public Optional<Occurrence> latest(long time, ZoneId zone) {
        return (cron.isEmpty() ? Stream.of(once(zone)) : occurrences(time, zone, false))
                .filter(own -> own.from() <= time)
                .findFirst();
    }

    /** Returns the start of the first occurrence after this time, or {@link Long#MAX_VALUE} if there is none. */
    public long next(long time, ZoneId zone) {
        return (cron.isEmpty() ? Stream.of(once(zone)) : occurrences(time, zone, true))
                .mapToLong(Occurrence::from)
                .filter(from -> from > time)
                .findFirst()
                .orElse(Long.MAX_VALUE);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ScheduledWindow window && fields.equals(window.fields);
    }

    @Override
    public int hashCode() {
        return fields.hashCode();
    }

    /**
     * Goes through the cron's times on a clock that never changes, from a little beyond this time. A time that daylight saving
     * skips then falls an hour later, and one that it repeats counts once, so a daily window is never left out.
     */
    private Stream<Occurrence> occurrences(long time, ZoneId zone, boolean forwards) {
        ExecutionTime times = cron.orElseThrow();
        ZonedDateTime local = Instant.ofEpochMilli(time)
                .atZone(zone)
                .withZoneSameLocal(ZoneOffset.UTC)
                .truncatedTo(ChronoUnit.SECONDS);
        Function<ZonedDateTime, Optional<ZonedDateTime>> step = forwards ? times::nextExecution : times::lastExecution;
        return Stream.iterate(
                        step.apply(forwards ? local.minus(CLOCK_CHANGE) : local.plus(CLOCK_CHANGE)),
                        Optional::isPresent,
                        last -> last.flatMap(step))
                .map(start -> start.orElseThrow().toLocalDateTime().atZone(zone))
                .map(start -> new Occurrence(
                        start.toInstant().toEpochMilli(), end(start).toInstant().toEpochMilli()));
    }

    /** Days follow the clocks, so that a window of a day ends at midnight. */
    private ZonedDateTime end(ZonedDateTime start) {
        Duration length = Duration.ofMillis(length());
        return text("for").matches(".*[dw]") ? start.plusDays(length.toDays()) : start.plus(length);
    }

    private long length() {
        return Interval.parse(text("for"), ZoneOffset.UTC).millis();
    }

    private Occurrence once(ZoneId zone) {
        return new Occurrence(moment("from", zone, 0), moment("to", zone, 1));
    }

    /** A date stands for the start of the day that comes this many days after it. */
    private long moment(String name, ZoneId zone, int days) {
        String text = text(name).strip().replace(' ', 'T');
        try {
            if (!text.contains("T")) {
                return LocalDate.parse(text)
                        .plusDays(days)
                        .atStartOfDay(zone)
                        .toInstant()
                        .toEpochMilli();
            }
            TemporalAccessor time =
                    DateTimeFormatter.ISO_DATE_TIME.parseBest(text, ZonedDateTime::from, LocalDateTime::from);
            return Instant.from(time instanceof LocalDateTime local ? local.atZone(zone) : time)
                    .toEpochMilli();
        } catch (DateTimeException | ArithmeticException e) {
            throw new IllegalArgumentException(
                    "\"" + name + "\" is \"" + text(name)
                            + "\", but must be a date or a time, such as 2026-12-24 or 2026-12-24T18:00",
                    e);
        }
    }

    private String text(String name) {
        return fields.getOrDefault(name, "");
    }

    private static ExecutionTime parseCron(String text) {
        try {
            return ExecutionTime.forCron(new CronParser(CronDefinitionBuilder.instanceDefinitionFor(CronType.UNIX))
                    .parse(text)
                    .validate());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "\"cron\" is \"" + text
                            + "\", but must be minute, hour, day, month and weekday, such as \"0 2 * * SUN\" ("
                            + e.getMessage() + ")",
                    e);
        }
    }
}
