package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Finding.Kind;
import dev.slabwatch.model.data.Finding.Outlier;
import dev.slabwatch.model.data.Finding.Reason;
import dev.slabwatch.model.data.Runs;
import dev.slabwatch.model.internal.signs.Scorer.Scored;
import dev.slabwatch.model.internal.signs.Sign;
import dev.slabwatch.model.internal.strays.StrayResiduals;
import dev.slabwatch.model.internal.strays.Strays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Adds what the strays of a large sparse slab have to say to the finding of its regular cells. */
record StrayExplanation(StrayResiduals residuals, Rules rules, Addresses addresses) {
    /** A stray is an outlier on its own from this z. With some 100,000 strays, noise rarely gets here. */
    private static final float LARGE = 5.5f;

    /** Once a sign has fired, a stray is an outlier if its row and its column are both this far above their usual. */
    private static final float CROWDED = 3;

    Finding addTo(Finding grid, List<Scored> fired) {
        Strays strays = residuals.strays();
        int[] flagged = IntStream.range(0, strays.count())
                .filter(n -> residuals.sizeZ()[n] > LARGE || (!fired.isEmpty() && residuals.crowding(n) > CROWDED))
                .filter(n -> rules.counts(strays.value(n), 0))
                .toArray();
        Stream<Reason> signs = fired.stream()
                .map(scored -> reason(scored, flagged))
                .filter(reason -> rules.counts(reason.value(), reason.expected()));
        List<Reason> reasons = Stream.of(limit(), grid.reasons().stream(), signs)
                .flatMap(some -> some)
                .sorted(Comparator.comparingDouble(
                        reason -> reason.kind() == Kind.LIMIT ? -Double.MAX_VALUE : -reason.score()))
                .limit(Explanation.MOST_REASONS)
                .toList();
        List<Outlier> outliers = Stream.concat(
                        grid.outliers().stream(), IntStream.of(flagged).mapToObj(this::outlier))
                .sorted(Comparator.comparingDouble(outlier -> -Math.abs(outlier.z())))
                .limit(rules.maxOutliers())
                .toList();
        LongStream cells = IntStream.of(flagged).mapToLong(n -> addresses.cell(strays.index(n)));
        Runs runs = Runs.ofCells(
                LongStream.concat(grid.outlierRuns().cells(), cells).sorted().toArray());
        return new Finding(grid.weight(), grid.score(), grid.threshold(), reasons, outliers, runs);
    }

    private Stream<Reason> limit() {
        Strays strays = residuals.strays();
        return IntStream.range(0, rules.hasLimits() ? strays.count() : 0)
                .boxed()
                .filter(n -> rules.excess(strays.value(n)) > 0)
                .max(Comparator.comparingDouble(n -> rules.excess(strays.value(n))))
                .map(n -> addresses.cellReason(
                        Kind.LIMIT, strays.index(n), strays.value(n), rules.limit(strays.value(n)), 0))
                .stream();
    }

    /** Rows, columns and the whole are reported as numbers of strays; a cell or a block by value. */
    private Reason reason(Scored scored, int[] flagged) {
        Strays strays = residuals.strays();
        Sign sign = scored.reading().sign();
        int place = scored.reading().place();
        if (sign == Sign.STRAY_CELL) {
            return addresses.cellReason(Kind.CELL, strays.index(place), strays.value(place), 0, scored.score());
        }
        if (sign.axis() >= 0) {
            int axis = sign.axis();
            return addresses.sliceReason(
                    sign.kind(),
                    axis,
                    place,
                    residuals.degrees()[axis][place],
                    residuals.expected()[axis][place],
                    scored.score());
        }
        double block = Math.min(
                Double.MAX_VALUE,
                IntStream.of(flagged)
                        .mapToDouble(n -> Math.abs(strays.value(n)))
                        .sum());
        return sign == Sign.STRAY_BLOCK
                ? Addresses.wholeReason(sign.kind(), block, 0, scored.score())
                : Addresses.wholeReason(sign.kind(), strays.count(), residuals.usualTotal(), scored.score());
    }

    private Outlier outlier(int n) {
        int[] slots = residuals.strays().index(n);
        double z = Math.max(residuals.sizeZ()[n], residuals.crowding(n));
        return new Outlier(
                addresses.index(slots),
                addresses.names(slots),
                residuals.strays().value(n),
                0,
                z);
    }
}
