package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A simulated stream whose right result is known. It holds if each of its demands is met, and at most 1% of the judged
 * slabs that no demand covers alert.
 */
record Situation(String name, Duration every, List<Slab> slabs, List<Demand> demands) {
    /** Midnight on a Monday. */
    private static final Instant START = Instant.parse("2026-01-05T00:00:00Z");

    private static final double MOST_OTHER_ALERTS = 0.01;

    /** What is right for the slabs from {@code from} up to, but not including, {@code to}. */
    sealed interface Demand {
        int from();

        int to();

        boolean isMet(List<Verdict> verdicts);
    }

    /**
     * These slabs must alert and blame a position on the first axis, first within {@code delay} slabs and on at least
     * {@code least} slabs in all.
     */
    record Fault(int from, int to, int position, int delay, int least) implements Demand {
        /** For a position: any alert will do. */
        static final int ANYWHERE = -1;

        @Override
        public boolean isMet(List<Verdict> verdicts) {
            int[] alerts = alerts(verdicts, from, to)
                    .filter(t -> position == ANYWHERE
                            || blamed(verdicts.get(t).finding().orElseThrow()).anyMatch(blamed -> blamed == position))
                    .toArray();
            return alerts.length >= least && alerts[0] <= from + delay;
        }

        private static Stream<Integer> blamed(Finding finding) {
            return Stream.concat(
                    finding.outliers().stream().map(outlier -> outlier.index().get(0)),
                    finding.reasons().stream()
                            .flatMap(reason -> reason.kind() == Finding.Kind.ROW
                                    ? reason.index().stream().boxed()
                                    : reason.cell().stream().limit(1)));
        }
    }

    /** At most this many of these slabs may alert. */
    record Quiet(int from, int to, int most) implements Demand {
        /** Returns slabs that may all alert, such as those in which a habit is first seen. */
        static Quiet excused(int from, int to) {
            return new Quiet(from, to, to - from);
        }

        @Override
        public boolean isMet(List<Verdict> verdicts) {
            return alerts(verdicts, from, to).count() <= most;
        }
    }

    /** Says whether it holds at the default settings. */
    boolean holds() {
        Detector detector = new Detector(DetectorSettings.defaults());
        return holds(IntStream.range(0, slabs.size())
                .mapToObj(t ->
                        slabs.get(t).withTime(START.plus(every.multipliedBy(t)).toEpochMilli()))
                .map(detector::judge)
                .toList());
    }

    boolean holds(List<Verdict> verdicts) {
        BitSet others = new BitSet();
        IntStream.range(0, verdicts.size())
                .filter(t -> verdicts.get(t).status() != Verdict.Status.WARMING)
                .forEach(others::set);
        demands.forEach(demand -> others.clear(demand.from(), demand.to()));
        long otherAlerts =
                alerts(verdicts, 0, verdicts.size()).filter(others::get).count();
        return otherAlerts <= MOST_OTHER_ALERTS * others.cardinality()
                && demands.stream().allMatch(demand -> demand.isMet(verdicts));
    }

    private static IntStream alerts(List<Verdict> verdicts, int from, int to) {
        return IntStream.range(from, to).filter(t -> verdicts.get(t).status() == Verdict.Status.ALERT);
    }
}
