package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.data.Finding.Kind;
import dev.slabwatch.model.data.Finding.Outlier;
import dev.slabwatch.model.data.Finding.Reason;
import dev.slabwatch.model.data.Runs;
import dev.slabwatch.model.internal.cells.Residuals;
import dev.slabwatch.model.internal.signs.Scorer.Scored;
import dev.slabwatch.model.internal.signs.Sign;
import dev.slabwatch.model.internal.stream.Placement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** Puts the signs that fired and the outlying cells into the user's names and units. */
final class Explanation {
    static final int MOST_REASONS = 5;

    /** A row or column is reported as its worst cell if that holds this share of its z². */
    private static final double ONE_CELL = 0.6;

    private final Residuals residuals;
    private final float[] z;
    private final Flagged flagged;
    private final Placement placement;
    private final Addresses addresses;

    /** Takes the z that count under the rules, and the outlying cells. */
    Explanation(Residuals residuals, float[] z, Flagged flagged, Placement placement, Addresses addresses) {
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
            Sign sign = scored.reading().sign();
            // Signs of the whole slab that share a kind would give the same reason, at the cost of a pass over it.
            if (sign.axis() < 0
                    && sign.kind() != Kind.CELL
                    && reasons.stream().anyMatch(earlier -> earlier.kind() == sign.kind())) {
                continue;
            }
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
        return IntStream.of(worst(most)).mapToObj(this::outlier).toList();
    }

    /** Returns the flagged cells of the largest |z|, worst first; of equal ones, the earliest. */
    private int[] worst(int most) {
        // A size's bits order as the size does, so one number holds both it and its cell.
        PriorityQueue<Long> worst = new PriorityQueue<>();
        float least = -1;
        for (int run = 0; most > 0 && run < flagged.runs(); run++) {
            for (int k = flagged.start(run), end = flagged.end(run); k < end; k++) {
                if (Math.abs(z[k]) > least) {
                    worst.add((long) Float.floatToIntBits(Math.abs(z[k])) << 32 | (Integer.MAX_VALUE - k));
                    least = worst.size() > most ? Math.abs(z[cellOf(worst.remove())]) : least;
                }
            }
        }
        int[] cells = new int[worst.size()];
        for (int n = cells.length - 1; n >= 0; n--) {
            cells[n] = cellOf(worst.remove());
        }
        return cells;
    }

    private static int cellOf(long key) {
        return Integer.MAX_VALUE - (int) key;
    }

    private Outlier outlier(int k) {
        int[] slots = placement.index(k);
        return new Outlier(
                addresses.index(slots), addresses.names(slots), residuals.value(k), residuals.expected(k), z[k]);
    }

    Runs runs() {
        if (addresses.isPlain() && placement.grid().isFull()) {
            long[] pairs = new long[2 * flagged.runs()];
            Arrays.setAll(pairs, n -> n % 2 == 0 ? flagged.start(n / 2) : flagged.end(n / 2) - flagged.start(n / 2));
            return Runs.ofPairs(pairs);
        }
        return Runs.ofCells(flagged.cells()
                .mapToLong(k -> addresses.cell(placement.index(k)))
                .sorted()
                .toArray());
    }

    private Reason reason(Scored scored) {
        Kind kind = scored.reading().sign().kind();
        int place = scored.reading().place();
        return switch (kind) {
            case CELL -> atCell(kind, place, residuals.expected(place), scored.score());
            case ROW, COLUMN, LAYER -> slice(scored);
            default -> {
                Flagged cells = kind == Kind.CELLS && flagged.runs() > 0 ? flagged : Flagged.all(z.length);
                Totals totals = totals(cells, kind == Kind.LEVEL);
                yield Addresses.wholeReason(kind, totals.value(), totals.expected(), scored.score());
            }
        };
    }

    private Reason slice(Scored scored) {
        Sign sign = scored.reading().sign();
        int slot = scored.reading().place();
        int[] positions = placement.positions(sign.axis());
        Flagged cells = new Flagged();
        double energy = 0;
        int worst = -1;
        for (int k = 0; k < z.length; k++) {
            if (positions[k] == slot && !Float.isNaN(z[k])) {
                cells.add(k, k + 1);
                energy += z[k] * z[k];
                worst = worst < 0 || Math.abs(z[k]) > Math.abs(z[worst]) ? k : worst;
            }
        }
        if (worst >= 0 && z[worst] * z[worst] > ONE_CELL * energy) {
            return atCell(Kind.CELL, worst, residuals.expected(worst), scored.score());
        }
        Totals totals = totals(cells, false);
        return addresses.sliceReason(sign.kind(), sign.axis(), slot, totals.value(), totals.expected(), scored.score());
    }

    private Reason atCell(Kind kind, int k, double expected, double score) {
        return addresses.cellReason(kind, placement.index(k), residuals.value(k), expected, score);
    }

    private record Totals(double value, double expected) {}

    /** Sums the judged cells, and what was expected of them or else what is {@code usual} there. */
    private Totals totals(Flagged cells, boolean usual) {
        double value = 0;
        double expected = 0;
        for (int run = 0; run < cells.runs(); run++) {
            for (int k = cells.start(run), end = cells.end(run); k < end; k++) {
                if (!Float.isNaN(z[k])) {
                    value += residuals.value(k);
                    expected += usual ? residuals.usual(k) : residuals.expected(k);
                }
            }
        }
        return new Totals(finite(value), finite(expected));
    }

    private static double finite(double sum) {
        return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, sum));
    }
}
