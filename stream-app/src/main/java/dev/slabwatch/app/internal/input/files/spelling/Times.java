package dev.slabwatch.app.internal.input.files.spelling;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.schemas.internal.slab.SlabTime;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Optional;

/** Reads the cells of a time column, once {@link TimeEvidence} has settled what they mean. */
public record Times(DateOrder order, Optional<NumericTime> unit, ZoneId zone) {
    /** Reads a flag's time, in any spelling that has only one meaning. A bare number is a year, or as in 20260131. */
    public static long ofFlag(String flag, String text, ZoneId zone) {
        try {
            if (!WrittenTime.of(text).needsOrder()) {
                return new Times(DateOrder.YMD, Optional.of(NumericTime.DIGITS), zone).parse(text.strip());
            }
        } catch (RefusedSlabException e) {
            throw Failure.badInput(flag + ": " + e.getMessage());
        }
        throw Failure.badInput(
                flag + " is " + CellText.quote(text) + ", but must have the year first, as in 2026-05-01");
    }

    /** Returns a clean cell's milliseconds since 1970, or throws {@link RefusedSlabException}. */
    public long parse(String cell) {
        if (cell.isEmpty()) {
            throw malformed("the time is missing");
        }
        try {
            return SlabTime.check(
                    unit.isPresent() && NumericTime.isNumber(cell)
                            ? unit.get().millis(cell, zone)
                            : WrittenTime.of(cell).millis(order, zone));
        } catch (DateTimeException | ArithmeticException e) {
            throw malformed(CellText.quote(cell)
                    + (WrittenTime.of(cell).needsOrder()
                            ? " is not a time in the order " + CellText.fold(order.name()) + " (--date-order)"
                            : " is not a time such as 2026-05-01 10:00:00, 2026-05-01T10:00+02:00 or 1 May 2026"));
        }
    }
}
