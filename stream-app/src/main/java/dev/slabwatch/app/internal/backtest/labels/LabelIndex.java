package dev.slabwatch.app.internal.backtest.labels;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Finds the labels that touch a range, by bisection. */
final class LabelIndex {
    private final List<Label> labels;

    /** The furthest end among the labels up to each. */
    private final long[] reach;

    LabelIndex(Stream<Label> labels) {
        this.labels = labels.sorted(Comparator.comparingLong(Label::from)).toList();
        reach = this.labels.stream().mapToLong(Label::to).toArray();
        for (int at = 1; at < reach.length; at++) {
            reach[at] = Math.max(reach[at], reach[at - 1]);
        }
    }

    /** Returns the labels that hold {@code start}, and those that lie wholly between it and {@code end}. */
    List<Label> at(long start, long end) {
        int low = 0;
        for (int high = reach.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (labels.get(middle).from() < end) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        List<Label> found = new ArrayList<>();
        for (int at = low - 1; at >= 0 && reach[at] >= start; at--) {
            Label label = labels.get(at);
            if (label.from() <= start ? label.to() >= start : label.to() < end) {
                found.add(label);
            }
        }
        return found;
    }
}
