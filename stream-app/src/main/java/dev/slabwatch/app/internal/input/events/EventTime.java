package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.schemas.internal.slab.SlabTime;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** Reads an event's time, as milliseconds since 1970 UTC. */
final class EventTime {
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,20}(\\.\\d{1,20})?([eE][-+]?\\d{1,2})?");

    private EventTime() {}

    /** Returns nothing if the text is not a time in the years 1 to 9999. */
    static OptionalLong parse(String text, ZoneId zone) {
        try {
            return checked(NUMBER.matcher(text).matches() ? since1970(new BigDecimal(text)) : SlabTime.iso(text, zone));
        } catch (DateTimeException | ArithmeticException e) {
            return OptionalLong.empty();
        }
    }

    static OptionalLong checked(long millis) {
        return SlabTime.isInRange(millis) ? OptionalLong.of(millis) : OptionalLong.empty();
    }

    /** The number's size tells its unit, which is right for every time from March 1973 to the year 5138. */
    private static long since1970(BigDecimal number) {
        double size = Math.abs(number.doubleValue());
        int shift = size < 1e11 ? 3 : size < 1e14 ? 0 : size < 1e17 ? -3 : -6;
        return number.movePointRight(shift).setScale(0, RoundingMode.FLOOR).longValueExact();
    }
}
