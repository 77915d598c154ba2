package dev.slabwatch.app.internal.config;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Cuts time into numbered intervals that follow one another with no gap. Times are milliseconds since 1970 UTC.
 *
 * <p>An interval of up to an hour always has its full length. A longer one follows the zone's clocks, so a day starts
 * at midnight and may have 23 or 25 hours. Weeks start on Monday. Multiples, such as {@code 3mo}, count from 1970.
 */
public final class Interval {
    /** Completes the sentence "it must be …". */
    public static final String ALLOWED = "a whole number of ms, s, m, h, d, w, mo or y, such as 5m";

    private static final Pattern TEXT = Pattern.compile("([1-9]\\d{0,5}) ?(ms|s|m|h|d|w|mo|y)");
    private static final long HOUR = Duration.ofHours(1).toMillis();
    private static final long DAY = Duration.ofDays(1).toMillis();
    private static final long FIRST_MONDAY = 4 * DAY;
    private static final long MEAN_MONTH = Duration.ofSeconds(2_629_746).toMillis();

    /** Short intervals are aligned with the zone's offset at this instant, which matters in zones such as India's. */
    private static final Instant ALIGNED_AT = Instant.parse("2020-01-01T00:00:00Z");

    private final String text;
    private final ZoneId zone;
    private final long months;
    private final long length;
    private final long origin;

    private Interval(long count, String unit, ZoneId zone) {
        this.text = count + unit;
        this.zone = zone;
        this.months = unit.equals("y") ? 12 * count : unit.equals("mo") ? count : 0;
        this.length = switch (unit) {
            case "ms" -> count;
            case "s" -> count * 1000;
            case "m" -> count * 60_000;
            case "h" -> count * HOUR;
            case "d" -> count * DAY;
            case "w" -> count * 7 * DAY;
            default -> months * MEAN_MONTH;
        };
        if (length <= HOUR) {
            this.origin = -1000L * zone.getRules().getOffset(ALIGNED_AT).getTotalSeconds();
        } else {
            this.origin = unit.equals("w") ? FIRST_MONDAY : 0;
        }
    }

    /** Reads such as {@code 10s} or {@code 1mo}, or throws {@link IllegalArgumentException}. */
    public static Interval parse(String text, ZoneId zone) {
        Matcher parts = TEXT.matcher(text.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException("\"" + text + "\" is not " + ALLOWED);
        }
        return new Interval(Long.parseLong(parts.group(1)), parts.group(2), zone);
    }

    /** Returns the number of the interval that holds this time. */
    public long number(long millis) {
        long number = Math.floorDiv(millis - origin, length);
        // The guess is off where the zone's offset or the lengths of months move a start across the time.
        while (start(number) > millis) {
            number--;
        }
        while (start(number + 1) <= millis) {
            number++;
        }
        return number;
    }

    /** Returns the first moment of an interval, which is also the end of the one before. */
    public long start(long number) {
        if (length <= HOUR) {
            return origin + number * length;
        }
        LocalDateTime local = months > 0
                ? LocalDate.EPOCH.plusMonths(number * months).atStartOfDay()
                : LocalDateTime.ofInstant(Instant.ofEpochMilli(origin + number * length), ZoneOffset.UTC);
        ZoneOffsetTransition change = zone.getRules().getTransition(local);
        return (change != null && change.isGap()
                        ? change.getInstant()
                        : local.atZone(zone).toInstant())
                .toEpochMilli();
    }

    /** Returns an interval's usual length. */
    public long millis() {
        return length;
    }

    public ZoneId zone() {
        return zone;
    }

    @Override
    public String toString() {
        return text;
    }
}
