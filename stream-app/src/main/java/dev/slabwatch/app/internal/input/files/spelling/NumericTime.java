package dev.slabwatch.app.internal.input.files.spelling;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a bare number in a time column counts. */
public enum NumericTime {
    S("seconds since 1970"),
    MS("milliseconds since 1970"),
    US("microseconds since 1970"),
    NS("nanoseconds since 1970"),
    EXCEL("spreadsheet days"),
    DIGITS("dates such as 20260131");

    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,20}([.,]\\d{1,20})?([eE]\\+?\\d{1,2})?");
    private static final Pattern RUN_TOGETHER =
            Pattern.compile("(\\d{4})(?:(0[1-9]|1[0-2])(?:([0-3]\\d)(?:([0-2]\\d)(?:([0-5]\\d)([0-5]\\d)?)?)?)?)?");
    private static final Pattern SURELY_RUN_TOGETHER = Pattern.compile("(19|20)\\d{6}(\\d\\d){0,3}");
    private static final LocalDateTime EXCEL_ZERO = LocalDate.of(1899, 12, 30).atStartOfDay();
    private static final long SECONDS_PER_DAY = 86_400;

    private final String meaning;

    NumericTime(String meaning) {
        this.meaning = meaning;
    }

    String meaning() {
        return meaning;
    }

    static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches();
    }

    /** Returns the one unit that puts the number between 1973 and 2286, if there is one. */
    static Optional<NumericTime> shownBy(String number) {
        if (SURELY_RUN_TOGETHER.matcher(number).matches()
                && RUN_TOGETHER.matcher(number).matches()) {
            return Optional.of(DIGITS);
        }
        double size = decimal(number).doubleValue();
        for (NumericTime unit : List.of(S, MS, US, NS)) {
            if (size >= 1e8 && size < 1e10) {
                return Optional.of(unit);
            }
            size /= 1000;
        }
        return Optional.empty();
    }

    /** Returns milliseconds since 1970, or throws {@link DateTimeException} or {@link ArithmeticException}. */
    long millis(String number, ZoneId zone) {
        BigDecimal value = decimal(number);
        return switch (this) {
            case S -> whole(value.movePointRight(3));
            case MS -> whole(value);
            case US -> whole(value.movePointLeft(3));
            case NS -> whole(value.movePointLeft(6));
            // To the second, since spreadsheets write 10:00 as .416666666.
            case EXCEL -> inZone(EXCEL_ZERO.plusSeconds(Math.round(value.doubleValue() * SECONDS_PER_DAY)), zone);
            case DIGITS -> inZone(runTogether(number), zone);
        };
    }

    private static LocalDateTime runTogether(String number) {
        Matcher parts = RUN_TOGETHER.matcher(number);
        if (!parts.matches()) {
            throw new DateTimeException(number);
        }
        int[] fields = {0, 1, 1, 0, 0, 0};
        for (int n = 0; n < fields.length && parts.group(n + 1) != null; n++) {
            fields[n] = Integer.parseInt(parts.group(n + 1));
        }
        return LocalDateTime.of(fields[0], fields[1], fields[2], fields[3], fields[4], fields[5]);
    }

    private static long inZone(LocalDateTime time, ZoneId zone) {
        return time.atZone(zone).toInstant().toEpochMilli();
    }

    private static BigDecimal decimal(String number) {
        return new BigDecimal(number.replace(',', '.'));
    }

    private static long whole(BigDecimal value) {
        return value.setScale(0, RoundingMode.FLOOR).longValueExact();
    }
}
