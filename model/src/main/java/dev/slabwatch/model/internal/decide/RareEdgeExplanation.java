package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Finding.Kind;
import dev.slabwatch.model.data.Finding.Outlier;
import dev.slabwatch.model.data.Finding.Reason;
import dev.slabwatch.model.data.Runs;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.kind.OffGridCells;
import dev.slabwatch.model.internal.kind.RareEdgeResiduals;
import dev.slabwatch.model.internal.score.Scores.Scored;
import dev.slabwatch.model.internal.score.Statistic;
import dev.slabwatch.model.internal.score.VolumeHabit;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Adds the reasons and outliers among a large graph's rare edges to the finding of its regular edges. */
record RareEdgeExplanation(
        RareEdgeResiduals residuals, List<VolumeHabit.Peak> peaks, SlabRules rules, VerdictIndex verdictIndex) {

    Finding addTo(Finding grid, List<Scored> fired) {
        OffGridCells edges = residuals.edges();
        // Once a statistic has fired, an edge is also an outlier if its row and its column are both crowded, which is
        // seldom chance.
        int[] flagged = IntStream.range(0, edges.count())
                .filter(n -> residuals.sizeZ()[n] > DecideTuning.LARGE_EDGE_Z
                        || (!fired.isEmpty() && residuals.crowding(n) > Sigmas.TELLING))
                .filter(n -> rules.counts(rules.onGrid() + n, 0))
                .toArray();
        Stream<Reason> ownReasons = fired.stream()
                .map(scored -> reason(scored, flagged))
                .filter(reason -> rules.countsInGeneral(reason.value(), reason.expected()));
        Set<List<Object>> places = new HashSet<>();
        List<Reason> reasons = Stream.concat(grid.reasons().stream(), ownReasons)
                .sorted(Comparator.comparingDouble(
                        reason -> reason.kind() == Kind.LIMIT ? -Double.MAX_VALUE : -reason.score()))
                .filter(reason -> places.add(List.of(reason.kind(), reason.index(), reason.cell())))
                .limit(DecideTuning.MOST_REASONS)
                .toList();
        List<Outlier> outliers = Stream.concat(
                        grid.outliers().stream(), IntStream.of(flagged).mapToObj(this::outlier))
                .sorted(Comparator.comparingDouble(outlier -> -Math.abs(outlier.z())))
                .limit(rules.maxOutliers())
                .toList();
        LongStream cells = IntStream.of(flagged).mapToLong(n -> verdictIndex.cell(edges.index(n)));
        Runs runs = Runs.ofCells(
                LongStream.concat(grid.outlierRuns().cells(), cells).sorted().toArray());
        return new Finding(grid.weight(), grid.score(), grid.threshold(), reasons, outliers, runs);
    }

    /**
     * A reason for a row, a column or the whole slab gives numbers of edges. One for a cell or a block gives their
     * values.
     */
    private Reason reason(Scored scored, int[] flagged) {
        OffGridCells edges = residuals.edges();
        Statistic statistic = scored.measurement().statistic();
        int place = scored.measurement().place();

        if (statistic.isVolume()) {
            return volume(scored, peaks.get(statistic.axis()));
        }
        if (statistic.axis() >= 0) {
            int axis = statistic.axis();
            return verdictIndex.sliceReason(
                    statistic.kind(),
                    axis,
                    place,
                    residuals.degrees()[axis][place],
                    residuals.expected()[axis][place],
                    scored.score());
        }
        double block = Math.min(
                Double.MAX_VALUE,
                IntStream.of(flagged).mapToDouble(n -> Math.abs(edges.value(n))).sum());
        return statistic == Statistic.RARE_EDGE_BLOCK
                ? VerdictIndex.wholeReason(statistic.kind(), block, 0, scored.score())
                : VerdictIndex.wholeReason(statistic.kind(), edges.count(), residuals.usualTotal(), scored.score());
    }

    /** Reports a position's volume against its usual one, or else the one rare edge that makes up most of it. */
    private Reason volume(Scored scored, VolumeHabit.Peak peak) {
        OffGridCells edges = residuals.edges();
        return IntStream.range(0, edges.count())
                .filter(n -> edges.position(n, peak.axis()) == peak.position()
                        && Math.abs(edges.value(n)) > DecideTuning.ONE_CELL_SHARE * peak.volume())
                .mapToObj(n -> verdictIndex.cellReason(Kind.CELL, edges.index(n), edges.value(n), 0, scored.score()))
                .findFirst()
                .orElseGet(() -> verdictIndex.sliceReason(
                        scored.measurement().statistic().kind(),
                        peak.axis(),
                        peak.position(),
                        peak.volume(),
                        peak.usual(),
                        scored.score()));
    }

    private Outlier outlier(int n) {
        int[] slots = residuals.edges().index(n);
        double z = Math.max(residuals.sizeZ()[n], residuals.crowding(n));
        // An edge of ordinary size is an outlier only for the company that it keeps, and then it has no band.
        double upper = residuals.sizeZ()[n] > DecideTuning.LARGE_EDGE_Z
                ? residuals.valueAt().applyAsDouble(DecideTuning.LARGE_EDGE_Z)
                : 0;
        double value = residuals.edges().value(n);
        return new Outlier(
                verdictIndex.index(slots), verdictIndex.names(slots), value, 0, z, value < 0 ? -upper : 0, upper);
    }
}
