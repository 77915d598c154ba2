package dev.slabwatch.app.internal.input.files.spelling;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cell taken apart into its number and its unit. A cell with no unit, or one that is no number at all, is kept whole.
 */
public record Quantity(String number, Unit unit) {
    private static final int MAX_LENGTH = 60;
    private static final Pattern PARTS =
            Pattern.compile("([+-]?)(\\p{Sc}?)([+-]?[\\d.,](?:[\\d.,' ]*\\d)?(?:[eE][+-]?\\d+)?)(\\D*)");

    /** Takes a clean cell. */
    public static Quantity of(String cell) {
        Quantity whole = new Quantity(cell, Unit.NONE);
        if (cell.isEmpty()
                || cell.length() > MAX_LENGTH
                || (Character.isDigit(cell.charAt(0)) && Character.isDigit(cell.charAt(cell.length() - 1)))) {
            return whole;
        }
        Matcher parts = PARTS.matcher(CellText.plain(cell));
        if (!parts.matches() || !Decimal.isNumber(parts.group(1) + parts.group(3))) {
            return whole;
        }
        Optional<Unit> unit =
                parts.group(2).isEmpty() ? Unit.of(parts.group(4)) : Unit.ofMoney(parts.group(2), parts.group(4));
        return unit.map(found -> new Quantity(parts.group(1) + parts.group(3), found))
                .orElse(whole);
    }

    /** Returns the value in the base unit, or NaN if it is missing, or throws {@link RefusedSlabException}. */
    double value(Decimal decimal) {
        return unit.toBase(decimal.parse(number));
    }
}
