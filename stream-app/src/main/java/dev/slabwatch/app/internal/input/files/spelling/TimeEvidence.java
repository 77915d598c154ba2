package dev.slabwatch.app.internal.input.files.spelling;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.Notes;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Settles, from a whole time column, whether the day or the month comes first and what bare numbers count. */
public final class TimeEvidence {
    private static final String ORDER_CURE = "; give --date-order dmy or --date-order mdy";
    private static final Pattern YEAR_FIRST = Pattern.compile("\\d{4}-\\d\\d-");
    private static final Pattern FULL_YEAR = Pattern.compile(".*\\d{4}");

    private final Witnesses dayFirst = new Witnesses();
    private final Witnesses monthFirst = new Witnesses();
    private final Witnesses either = new Witnesses();
    private final Witnesses shortYears = new Witnesses();
    private final Witnesses numbers = new Witnesses();
    private final Map<NumericTime, Long> units = new EnumMap<>(NumericTime.class);
    private long written;
    private boolean allDotted = true;

    /** Says whether a clean cell is a date in some order, or a number that can only be a moment since 1970. */
    public static boolean isPlainlyTime(String cell) {
        if (NumericTime.isNumber(cell)) {
            return NumericTime.shownBy(cell).isPresent();
        }
        WrittenTime time = WrittenTime.of(cell);
        return Stream.of(DateOrder.values()).anyMatch(order -> time.day(order).isPresent());
    }

    /** Takes in a clean cell. */
    public void see(String cell, Supplier<String> place) {
        if (YEAR_FIRST.matcher(cell).lookingAt()) {
            written++;
        } else if (NumericTime.isNumber(cell)) {
            numbers.add(cell, place);
            NumericTime.shownBy(cell).ifPresent(unit -> units.merge(unit, 1L, Long::sum));
        } else if (!CellText.isMissing(cell)) {
            written++;
            WrittenTime time = WrittenTime.of(cell);
            if (time.needsOrder()) {
                seeOrder(time, cell, place);
            }
        }
    }

    /** Returns the reading that the user or the cells call for, or fails with the flag that is needed. */
    public Times settle(Spelling given, ZoneId zone, Notes notes) {
        return new Times(
                given.dateOrder().orElseGet(() -> order(notes)),
                given.timeUnit().or(() -> unit(notes)),
                zone);
    }

    private void seeOrder(WrittenTime time, String cell, Supplier<String> place) {
        Optional<LocalDate> asDayFirst = time.day(DateOrder.DMY);
        Optional<LocalDate> asMonthFirst = time.day(DateOrder.MDY);
        allDotted &= time.date().contains(".");
        if (!FULL_YEAR.matcher(time.date()).matches()) {
            shortYears.add(cell, place);
        }
        if (!asDayFirst.equals(asMonthFirst)) {
            Witnesses oneWay = asDayFirst.isPresent() ? dayFirst : monthFirst;
            (asDayFirst.isPresent() && asMonthFirst.isPresent() ? either : oneWay).add(cell, place);
        }
    }

    private DateOrder order(Notes notes) {
        if (dayFirst.any() && monthFirst.any()) {
            throw Failure.badInput(dayFirst.first() + " has the day first, but " + monthFirst.first()
                    + " has the month first" + ORDER_CURE);
        }
        if (!dayFirst.any() && !monthFirst.any() && either.any()) {
            if (!allDotted) {
                throw Failure.badInput(either.first()
                        + " may have the day or the month first, and no other date shows which" + ORDER_CURE);
            }
            notes.add(
                    "dates",
                    either.first()
                            + " is read with the day first, as dates with dots are written; --date-order mdy says otherwise");
        }
        if (shortYears.any()) {
            notes.add(
                    "dates",
                    shortYears.first()
                            + " is read with the year last, from 1969 to 2068; --date-order ymd says otherwise");
        }
        return monthFirst.any() ? DateOrder.MDY : DateOrder.DMY;
    }

    private Optional<NumericTime> unit(Notes notes) {
        if (numbers.count() <= written) {
            return Optional.empty();
        }
        NumericTime unit = units.entrySet().stream()
                .filter(shown -> 2 * shown.getValue() > numbers.count())
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseThrow(() -> Failure.badInput(numbers.first() + " is a number whose size does not show what it"
                        + " counts; give --time-unit s, ms, us or ns (since 1970, which also suits step numbers), excel"
                        + " (a spreadsheet's days) or digits (2026, 202601, 20260131)"));
        notes.add(
                "dates",
                numbers.first() + " and the other times are read as " + unit.meaning()
                        + "; --time-unit says otherwise");
        return Optional.of(unit);
    }
}
