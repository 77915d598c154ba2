package dev.slabwatch.model;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Numerals;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Symptom;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says what a colleague would of an incident: what is wrong, where, how much, and since when. */
final class Headlines {
    private static final List<String> PLAIN_AXES = List.of("row", "column", "layer");
    private static final List<String> LARGE_NUMBERS = List.of("million", "billion", "trillion");
    private static final DateTimeFormatter TO_THE_MINUTE =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm").withZone(ZoneOffset.UTC);
    private static final DateTimeFormatter TO_THE_SECOND =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss").withZone(ZoneOffset.UTC);

    /** From this change on, a rise is said as a multiple, since "rose 2400%" is hard to read. */
    private static final double LEAST_MULTIPLE = 2;

    private Headlines() {}

    static String of(Incident.Suspect suspect, List<String> axisNames) {
        Symptom symptom = suspect.symptom();
        return subject(symptom, axisNames) + " " + trouble(symptom) + since(suspect.since())
                + (suspect.level().isPresent()
                        ? ", and " + stay(symptom, suspect.level().getAsDouble())
                        : "");
    }

    /** Speaks of an alert in which no place stands out. It gives no total, since the cells may be in different units. */
    static String of(Finding finding, Shape shape, Incident.Moment since) {
        Optional<Finding.How> how = finding.reasons().stream()
                .flatMap(reason -> reason.how().stream())
                .findFirst();
        long outliers = finding.outlierRuns().count();
        String trouble;
        if (how.isPresent()) {
            trouble = "the whole slab is " + how.get().label();
        } else if (outliers > 0) {
            trouble =
                    percent((double) outliers / (double) shape.cells()) + " of the slab is far from what was expected";
        } else {
            Finding.Reason reason = finding.reasons().get(0);
            trouble = reason.kind() == Finding.Kind.LEVEL
                    ? "most cells are somewhat too " + (reason.direction() == Finding.Direction.UP ? "high" : "low")
                    : "many cells are somewhat off their pattern";
        }
        return trouble + since(since);
    }

    private static String subject(Symptom symptom, List<String> axisNames) {
        if (!symptom.names().isEmpty()) {
            return String.join(" ", symptom.names());
        }
        if (symptom.index().size() == 1 && axisNames.isEmpty()) {
            return "cell " + symptom.index().get(0);
        }
        return IntStream.range(0, symptom.index().size())
                .mapToObj(axis ->
                        (axis < axisNames.size() && !axisNames.get(axis).isEmpty() ? axisNames : PLAIN_AXES).get(axis)
                                + " " + symptom.index().get(axis))
                .collect(Collectors.joining(", "));
    }

    private static String trouble(Symptom symptom) {
        boolean up = symptom.value() > symptom.expected();
        String value = number(symptom.value(), symptom.expected()) + unit(symptom);
        String expected = number(symptom.expected(), symptom.value());
        String fromTo = ", from " + expected + " to " + value;
        return switch (symptom.form()) {
            case LEVEL -> (up ? "rose" : "fell") + size(symptom) + fromTo;
            case GROWTH -> (up ? "sped up" : "slowed") + size(symptom) + fromTo;
            case DRIFTING -> "drifted " + (up ? "up" : "down") + size(symptom) + fromTo;
            case LIMIT -> "is " + value + ", " + (up ? "over" : "under") + " its limit of " + expected;
            case MISSING -> "is missing, where " + number(symptom.expected(), 0) + unit(symptom) + " was expected";
            case STUCK -> "is stuck at " + number(symptom.value(), 0) + unit(symptom);
            case CALM -> "has all but stopped varying, near " + number(symptom.value(), 0) + unit(symptom);
        };
    }

    /** A share of the expected value says nothing if that is 0, or if the value has changed its sign. */
    private static String size(Symptom symptom) {
        if (symptom.change().isEmpty() || !(symptom.expected() > 0 && symptom.value() >= 0)) {
            return "";
        }
        double change = symptom.change().getAsDouble();
        return change >= LEAST_MULTIPLE ? " " + twoDigits(1 + change) + "-fold" : " " + percent(Math.abs(change));
    }

    private static String stay(Symptom symptom, double level) {
        return switch (symptom.form()) {
            case MISSING, STUCK, CALM -> "stays so";
            default -> "stays at " + number(level, symptom.expected()) + unit(symptom);
        };
    }

    /** Writes a number with enough digits to differ from another. Nobody can take in nine digits at a glance. */
    private static String number(double value, double other) {
        int thousands = (int) (Math.log10(Math.abs(value)) / 3);
        if (thousands < 2 || thousands - 2 >= LARGE_NUMBERS.size()) {
            return Numerals.beside(value, other);
        }
        double scale = Math.pow(1000, thousands);
        return Numerals.beside(value / scale, other / scale) + " " + LARGE_NUMBERS.get(thousands - 2);
    }

    private static String unit(Symptom symptom) {
        return (symptom.unit().isEmpty() || symptom.unit().equals("%") ? "" : " ")
                + symptom.unit()
                + (symptom.form() == Symptom.Form.GROWTH ? " per slab" : "");
    }

    private static String percent(double share) {
        return twoDigits(100 * share) + "%";
    }

    private static String twoDigits(double value) {
        return Numerals.of(
                value >= 10
                        ? Math.rint(value)
                        : BigDecimal.valueOf(value).round(new MathContext(2)).doubleValue());
    }

    private static String since(Incident.Moment moment) {
        Instant time = Instant.ofEpochMilli(moment.time());
        return ", since "
                + (moment.isTimed()
                        ? (time.getEpochSecond() % 60 == 0 ? TO_THE_MINUTE : TO_THE_SECOND).format(time) + " UTC"
                        : "slab " + moment.seq());
    }
}
