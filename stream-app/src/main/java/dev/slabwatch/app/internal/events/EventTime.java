package dev.slabwatch.app.internal.events;

import static java.time.temporal.ChronoField.HOUR_OF_DAY;
import static java.time.temporal.ChronoField.OFFSET_SECONDS;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** Reads an event's time, as milliseconds since 1970 UTC. */
final class EventTime {
    private static final long FIRST = Instant.parse("0001-01-01T00:00:00Z").toEpochMilli();
    private static final long END = Instant.parse("+10000-01-01T00:00:00Z").toEpochMilli();
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,20}(\\.\\d{1,20})?([eE][-+]?\\d{1,2})?");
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

    private EventTime() {}

    /** Returns nothing if the text is not a time in the years 1 to 9999. */
    static OptionalLong parse(String text, ZoneId zone) {
        try {
            return checked(NUMBER.matcher(text).matches() ? since1970(new BigDecimal(text)) : iso(text, zone));
        } catch (DateTimeException | ArithmeticException e) {
            return OptionalLong.empty();
        }
    }

    static OptionalLong checked(long millis) {
        return millis >= FIRST && millis < END ? OptionalLong.of(millis) : OptionalLong.empty();
    }

    /** The number's size tells its unit, which is right for every time from March 1973 to the year 5138. */
    private static long since1970(BigDecimal number) {
        double size = Math.abs(number.doubleValue());
        int shift = size < 1e11 ? 3 : size < 1e14 ? 0 : size < 1e17 ? -3 : -6;
        return number.movePointRight(shift).setScale(0, RoundingMode.FLOOR).longValueExact();
    }

    private static long iso(String text, ZoneId zone) {
        TemporalAccessor parsed = ISO.parse(text.replace(' ', 'T'));
        return LocalDateTime.from(parsed)
                .atZone(parsed.isSupported(OFFSET_SECONDS) ? ZoneOffset.from(parsed) : zone)
                .toInstant()
                .toEpochMilli();
    }
}
