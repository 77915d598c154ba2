package dev.slabwatch.schemas.internal.slab;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;
import static java.time.temporal.ChronoField.HOUR_OF_DAY;
import static java.time.temporal.ChronoField.OFFSET_SECONDS;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;

/** The times that a slab may have: the years 1 to 9999, as milliseconds since 1970 UTC. */
public final class SlabTime {
    private static final long FIRST = -62_135_596_800_000L;
    private static final long LAST = 253_402_300_799_999L;
    private static final DateTimeFormatter ISO = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .optionalStart()
            .appendLiteral('T')
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .appendPattern("[XXX][XX][X]")
            .optionalEnd()
            .parseDefaulting(HOUR_OF_DAY, 0)
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private SlabTime() {}

    /** Reads an ISO 8601 date, or date and time with a T or a space between. With no offset it is UTC. */
    public static long parse(String text) {
        try {
            return check(iso(text.strip(), ZoneOffset.UTC));
        } catch (DateTimeException | ArithmeticException e) {
            throw malformed(
                    "time " + SlabLabels.quote(text) + " is not a time such as 2026-05-01T10:00:00Z or 2026-05-01");
        }
    }

    /**
     * As {@link #parse}, in this zone and unchecked. It throws {@link DateTimeException} or {@link
     * ArithmeticException}.
     */
    public static long iso(String text, ZoneId zone) {
        TemporalAccessor parsed = ISO.parse(text.replace(' ', 'T'));
        return LocalDateTime.from(parsed)
                .atZone(parsed.isSupported(OFFSET_SECONDS) ? ZoneOffset.from(parsed) : zone)
                .toInstant()
                .toEpochMilli();
    }

    public static boolean isInRange(long millis) {
        return millis >= FIRST && millis <= LAST;
    }

    /** Returns the time, if it is in range. */
    public static long check(long millis) {
        if (!isInRange(millis)) {
            throw malformed(
                    "time " + millis + " is outside the years 1 to 9999; a number counts milliseconds since 1970");
        }
        return millis;
    }
}
