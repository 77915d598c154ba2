package dev.slabwatch.app.internal.input.files;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.spelling.Times;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.schemas.internal.slab.SlabTime;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Evenly spaced times for slabs that have none. Days and months are those of the zone. */
record Timetable(long start, long amount, ChronoUnit unit, ZoneId zone) {
    private static final Pattern INTERVAL = Pattern.compile("([1-9]\\d{0,8}) ?(ms|s|m|h|d|w|mo|y)");
    private static final Map<String, ChronoUnit> UNITS = Map.of(
            "ms",
            ChronoUnit.MILLIS,
            "s",
            ChronoUnit.SECONDS,
            "m",
            ChronoUnit.MINUTES,
            "h",
            ChronoUnit.HOURS,
            "d",
            ChronoUnit.DAYS,
            "w",
            ChronoUnit.WEEKS,
            "mo",
            ChronoUnit.MONTHS,
            "y",
            ChronoUnit.YEARS);

    /** Reads the values of {@code --start} and {@code --every}. */
    static Timetable parse(String start, String every, ZoneId zone) {
        Matcher interval = INTERVAL.matcher(every);
        if (!interval.matches()) {
            throw Failure.badInput(
                    "--every is \"" + every + "\", but must be like 40ms, 10s, 5m, 1h, 1d, 1w, 1mo or 1y");
        }
        return new Timetable(
                Times.ofFlag("--start", start, zone),
                Long.parseLong(interval.group(1)),
                Objects.requireNonNull(UNITS.get(interval.group(2))),
                zone);
    }

    long time(long step) {
        try {
            return SlabTime.check(Instant.ofEpochMilli(start)
                    .atZone(zone)
                    .plus(Math.multiplyExact(step, amount), unit)
                    .toInstant()
                    .toEpochMilli());
        } catch (DateTimeException | ArithmeticException | RefusedSlabException e) {
            throw Failure.badInput("--start and --every put slab " + step + " after the year 9999");
        }
    }
}
