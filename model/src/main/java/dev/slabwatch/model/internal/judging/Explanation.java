package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.data.Finding.Kind;
import dev.slabwatch.model.data.Finding.Outlier;
import dev.slabwatch.model.data.Finding.Reason;
import dev.slabwatch.model.data.Runs;
import dev.slabwatch.model.internal.cells.Residuals;
import dev.slabwatch.model.internal.signs.Scorer.Scored;
import dev.slabwatch.model.internal.stream.Placement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Puts the signs that fired and the outlying cells into the user's names and units. */
final class Explanation {
    static final int MOST_REASONS = 5;

    /** A row or column is reported as its worst cell if that holds this share of its z². */
    private static final double ONE_CELL = 0.6;

    private final Residuals residuals;
    private final float[] z;
    private final int[] flagged;
    private final Placement placement;
    private final Addresses addresses;

    /** Takes the z that count under the rules, and the rising numbers of the outlying grid cells. */
    Explanation(Residuals residuals, float[] z, int[] flagged, Placement placement, Addresses addresses) {
        this.residuals = residuals;
        this.z = z;
        this.flagged = flagged;
        this.placement = placement;
        this.addresses = addresses;
    }

    /** Returns the reasons for these signs, strongest first, each place once. */
    List<Reason> reasons(List<Scored> fired) {
        List<Reason> reasons = new ArrayList<>();
        for (Scored scored : fired) {
            Reason reason = reason(scored);
            boolean known = reasons.stream()
                    .anyMatch(earlier -> earlier.kind() == reason.kind()
                            && earlier.index().equals(reason.index())
                            && earlier.cell().equals(reason.cell()));
            if (!known && reasons.size() < MOST_REASONS) {
                reasons.add(reason);
            }
        }
        return reasons;
    }

    Reason limit(int k, double limit) {
        return atCell(Kind.LIMIT, k, limit, 0);
    }

    List<Outlier> outliers(int most) {
        Comparator<Integer> milder =
                Comparator.<Integer>comparingDouble(k -> Math.abs(z[k])).thenComparing(k -> -k);
        PriorityQueue<Integer> worst = new PriorityQueue<>(milder);
        float least = -1;
        for (int k : flagged) {
            if (most > 0 && Math.abs(z[k]) > least) {
                worst.add(k);
                if (worst.size() > most) {
                    least = Math.abs(z[worst.remove()]);
                }
            }
        }
        return worst.stream()
                .sorted(milder.reversed())
                .map(k -> {
                    int[] slots = placement.index(k);
                    return new Outlier(
                            addresses.index(slots),
                            addresses.names(slots),
                            residuals.value(k),
                            residuals.expected(k),
                            z[k]);
                })
                .toList();
    }

    Runs runs() {
        long[] cells = new long[flagged.length];
        if (addresses.isPlain()) {
            Arrays.setAll(cells, n -> placement.grid().cell(flagged[n]));
        } else {
            Arrays.setAll(cells, n -> addresses.cell(placement.index(flagged[n])));
            Arrays.sort(cells);
        }
        return Runs.ofCells(cells);
    }

    private Reason reason(Scored scored) {
        Kind kind = scored.reading().sign().kind();
        int place = scored.reading().place();
        IntStream all = IntStream.range(0, z.length);
        return switch (kind) {
            case CELL -> atCell(kind, place, residuals.expected(place), scored.score());
            case ROW, COLUMN, LAYER -> slice(scored);
            case LEVEL -> summed(kind, -1, -1, all, residuals::usual, scored.score());
            case CELLS ->
                summed(
                        kind,
                        -1,
                        -1,
                        flagged.length > 0 ? IntStream.of(flagged) : all,
                        residuals::expected,
                        scored.score());
            default -> summed(kind, -1, -1, all, residuals::expected, scored.score());
        };
    }

    private Reason slice(Scored scored) {
        int axis = scored.reading().sign().axis();
        int slot = scored.reading().place();
        int[] positions = placement.positions(axis);
        int[] cells = IntStream.range(0, z.length)
                .filter(k -> positions[k] == slot && !Float.isNaN(z[k]))
                .toArray();
        double energy = IntStream.of(cells).mapToDouble(k -> z[k] * z[k]).sum();
        for (int k : cells) {
            if (z[k] * z[k] > ONE_CELL * energy) {
                return atCell(Kind.CELL, k, residuals.expected(k), scored.score());
            }
        }
        return summed(
                scored.reading().sign().kind(), axis, slot, IntStream.of(cells), residuals::expected, scored.score());
    }

    private Reason atCell(Kind kind, int k, double expected, double score) {
        return addresses.cellReason(kind, placement.index(k), residuals.value(k), expected, score);
    }

    private Reason summed(
            Kind kind, int axis, int slot, IntStream cells, IntToDoubleFunction expectation, double score) {
        int[] judged = cells.filter(k -> !Float.isNaN(z[k])).toArray();
        double value = sum(judged, residuals::value);
        double expected = sum(judged, expectation);
        return axis < 0
                ? Addresses.wholeReason(kind, value, expected, score)
                : addresses.sliceReason(kind, axis, slot, value, expected, score);
    }

    private static double sum(int[] cells, IntToDoubleFunction term) {
        double sum = 0;
        for (int k : cells) {
            sum += term.applyAsDouble(k);
        }
        return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, sum));
    }
}
