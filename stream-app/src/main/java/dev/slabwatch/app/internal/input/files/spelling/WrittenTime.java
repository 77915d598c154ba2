package dev.slabwatch.app.internal.input.files.spelling;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A time in words or figures, split into its date and the rest.
 *
 * @param clock the time of day and the zone, or empty
 */
record WrittenTime(String date, String clock) {
    private static final int MAX_LENGTH = 80;
    private static final int FIRST_SHORT_YEAR = 1969;
    private static final Pattern WEEKDAY = Pattern.compile("^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +");
    private static final Pattern SPLIT =
            Pattern.compile("(.+?)(?:,? +(?:at +)?|[t_]|(?<=/\\d{4}):)(\\d{1,2}:\\d\\d.*|\\d{1,2} ?[ap]m)");
    private static final Pattern BASIC = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)[t_ ](\\d\\d)(\\d\\d)(\\d\\d)(.*)");
    private static final Pattern CLOCK = Pattern.compile("(\\d{1,2})(?::(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?)?"
            + " ?(?:([ap])\\.?m\\.?)? ?(z|utc|gmt)? ?([+-]\\d\\d(?::?\\d\\d)?)?(?: utc|\\[[^]]+])?");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.年](\\d{1,2})(?:[-/.月](\\d{1,2})[.日]?|月)?");
    private static final Pattern FIGURES = Pattern.compile("(\\d{1,2})[-/.] ?(\\d{1,2})[-/.] ?(\\d{4}|\\d\\d)");
    private static final Pattern MONTH_AND_YEAR = Pattern.compile("(\\d{1,2}|[a-z]{3,9})\\.?[-/ ](\\d{4})");
    private static final Pattern DAY_THEN_NAME =
            Pattern.compile("(\\d{1,2})(?:st|nd|rd|th|\\.)?[-/ ]?([a-z]{3,9})\\.?,?[-/ ]?(\\d{4}|\\d\\d)");
    private static final Pattern NAME_THEN_DAY =
            Pattern.compile("([a-z]{3,9})\\.?[-/ ]+(\\d{1,2})(?:st|nd|rd|th)?[-/, ]+(\\d{4}|\\d\\d)");

    static WrittenTime of(String cell) {
        if (cell.length() > MAX_LENGTH) {
            return new WrittenTime("", "");
        }
        String text = WEEKDAY.matcher(CellText.fold(cell)).replaceFirst("");
        Matcher basic = BASIC.matcher(text);
        Matcher split = SPLIT.matcher(basic.matches() ? basic.replaceFirst("$1-$2-$3 $4:$5:$6$7") : text);
        return split.matches() ? new WrittenTime(split.group(1), split.group(2)) : new WrittenTime(text, "");
    }

    /** Says whether the date's meaning depends on a {@link DateOrder}. */
    boolean needsOrder() {
        return FIGURES.matcher(date).matches();
    }

    /** Returns the date, if there is one in this order. */
    Optional<LocalDate> day(DateOrder order) {
        try {
            return Optional.of(parseDate(order));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    /** Returns milliseconds since 1970, or throws {@link DateTimeException}. The zone serves where none is written. */
    long millis(DateOrder order, ZoneId zone) {
        LocalDate day = parseDate(order);
        if (clock.isEmpty()) {
            return day.atStartOfDay(zone).toInstant().toEpochMilli();
        }
        Matcher parts = CLOCK.matcher(clock);
        if (!parts.matches()) {
            throw new DateTimeException(clock);
        }
        int hour = Integer.parseInt(parts.group(1));
        if (parts.group(5) != null) {
            if (hour > 12) {
                throw new DateTimeException(clock);
            }
            hour = hour % 12 + (parts.group(5).equals("p") ? 12 : 0);
        }
        int nanos = parts.group(4) == null ? 0 : Integer.parseInt((parts.group(4) + "00000000").substring(0, 9));
        LocalTime time = LocalTime.of(hour == 24 ? 0 : hour, orZero(parts.group(2)), orZero(parts.group(3)), nanos);
        ZoneId named = parts.group(6) == null ? zone : ZoneOffset.UTC;
        return day.plusDays(hour / 24)
                .atTime(time)
                .atZone(parts.group(7) == null ? named : ZoneOffset.of(parts.group(7)))
                .toInstant()
                .toEpochMilli();
    }

    private LocalDate parseDate(DateOrder order) {
        Matcher parts = YEAR_FIRST.matcher(date);
        if (parts.matches()) {
            return compose(parts.group(1), parts.group(2), Objects.requireNonNullElse(parts.group(3), "1"));
        }
        if (parts.usePattern(FIGURES).matches()) {
            return switch (order) {
                case DMY -> compose(parts.group(3), parts.group(2), parts.group(1));
                case MDY -> compose(parts.group(3), parts.group(1), parts.group(2));
                case YMD -> compose(parts.group(1), parts.group(2), parts.group(3));
            };
        }
        if (parts.usePattern(MONTH_AND_YEAR).matches()) {
            return compose(parts.group(2), parts.group(1), "1");
        }
        if (parts.usePattern(DAY_THEN_NAME).matches()) {
            return compose(parts.group(3), parts.group(2), parts.group(1));
        }
        if (parts.usePattern(NAME_THEN_DAY).matches()) {
            return compose(parts.group(3), parts.group(1), parts.group(2));
        }
        throw new DateTimeException(date);
    }

    private static LocalDate compose(String year, String month, String day) {
        int number = Integer.parseInt(year);
        return LocalDate.of(
                year.length() == 4 ? number : FIRST_SHORT_YEAR + Math.floorMod(number - FIRST_SHORT_YEAR, 100),
                month(month),
                Integer.parseInt(day));
    }

    private static Month month(String text) {
        if (Character.isDigit(text.charAt(0))) {
            return Month.of(Integer.parseInt(text));
        }
        return Arrays.stream(Month.values())
                .filter(month -> month.name().regionMatches(true, 0, text, 0, text.length()))
                .findFirst()
                .orElseThrow(() -> new DateTimeException(text));
    }

    private static int orZero(@Nullable String digits) {
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
