package dev.slabwatch.app.internal.input.files.spelling;

import dev.slabwatch.app.internal.failure.Failure;
import java.util.function.Supplier;

/** Settles whether 1,234 is about one or about a thousand, from all of a file's numbers. */
public final class DecimalEvidence {
    private static final String CURE = "; give --decimal point or --decimal comma";

    private final Witnesses point = new Witnesses();
    private final Witnesses comma = new Witnesses();
    private final Witnesses eitherWithPoint = new Witnesses();
    private final Witnesses eitherWithComma = new Witnesses();

    /** Takes in a clean cell, and says whether it is a number. */
    public boolean see(String cell, Supplier<String> place) {
        double withPoint = Decimal.POINT.tryParse(cell);
        if (!Double.isNaN(withPoint) && cell.indexOf('.') < 0 && cell.indexOf(',') < 0) {
            return true;
        }
        double withComma = Decimal.COMMA.tryParse(cell);
        if (Double.isNaN(withPoint) && Double.isNaN(withComma)) {
            return false;
        }
        if (Double.isNaN(withComma)) {
            point.add(cell, place);
        } else if (Double.isNaN(withPoint)) {
            comma.add(cell, place);
        } else if (withPoint != withComma) {
            (cell.indexOf('.') < 0 ? eitherWithComma : eitherWithPoint).add(cell, place);
        }
        return true;
    }

    /** Returns the way that the cells show, or fails with the flag. Commas between fields speak for the point. */
    public Decimal settle(char delimiter) {
        Witnesses either = eitherWithComma.any() ? eitherWithComma : eitherWithPoint;
        if (point.any() && comma.any() && (either.any() || point.count() == comma.count())) {
            throw Failure.badInput(
                    point.first() + " has a decimal point, but " + comma.first() + " has a decimal comma" + CURE);
        }
        if (!point.any() && !comma.any() && either.any() && (delimiter != ',' || eitherWithComma.any())) {
            throw Failure.badInput(either.first()
                    + " may have a decimal mark or a thousands mark, and no other number shows which" + CURE);
        }
        return comma.count() > point.count() ? Decimal.COMMA : Decimal.POINT;
    }
}
