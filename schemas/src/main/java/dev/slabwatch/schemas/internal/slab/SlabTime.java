package dev.slabwatch.schemas.internal.slab;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;
import static java.time.temporal.ChronoField.HOUR_OF_DAY;
import static java.time.temporal.ChronoField.OFFSET_SECONDS;

import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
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
            .parseDefaulting(OFFSET_SECONDS, 0)
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private SlabTime() {}

    /** Reads an ISO 8601 date, or date and time with a T or a space between. With no offset it is UTC. */
    public static long parse(String text) {
        try {
            return check(OffsetDateTime.parse(text.strip().replace(' ', 'T'), ISO)
                    .toInstant()
                    .toEpochMilli());
        } catch (DateTimeException | ArithmeticException e) {
            throw malformed("time " + Labels.quote(text) + " is not a time such as 2026-05-01T10:00:00Z or 2026-05-01");
        }
    }

    /** Returns the time, if it is in range. */
    public static long check(long millis) {
        if (millis < FIRST || millis > LAST) {
            throw malformed(
                    "time " + millis + " is outside the years 1 to 9999; a number counts milliseconds since 1970");
        }
        return millis;
    }
}
