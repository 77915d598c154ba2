package dev.slabwatch.model.internal.signs;

import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import java.util.Arrays;

/** The recent values of one figure, and their middle and spread as of the last {@link #summarise}. */
final class History {
    private static final int LENGTH = 400;

    private float[] values = new float[0];
    private long added;
    private double middle;
    private double spread;
    private int summarised;

    void add(double value) {
        int at = (int) (added++ % LENGTH);
        if (at == values.length) {
            values = Arrays.copyOf(values, Math.min(LENGTH, values.length + 50));
        }
        values[at] = (float) value;
    }

    void summarise() {
        summarised = (int) Math.min(added, LENGTH);
        double[] copy = new double[summarised];
        Arrays.setAll(copy, n -> values[n]);
        middle = summarised == 0 ? 0 : Quantiles.inPlace(copy, summarised, 0.5);
        spread = summarised == 0 ? 0 : Quantiles.inPlace(copy, summarised, NoiseLaw.UPPER) - middle;
    }

    double middle() {
        return middle;
    }

    double spread() {
        return spread;
    }

    /** Returns the number of values that the middle and spread rest on. */
    int summarised() {
        return summarised;
    }

    void save(StateWriter state, String name) {
        state.longs(name + ".counts", added, summarised, values.length);
        state.doubles(name + ".summary", middle, spread);
        state.floats(name, values);
    }

    static History load(StateReader state, String name) {
        History history = new History();
        long[] counts = state.longs(name + ".counts", 3);
        double[] summary = state.doubles(name + ".summary", 2);
        history.added = counts[0];
        history.summarised = (int) counts[1];
        history.middle = summary[0];
        history.spread = summary[1];
        history.values = state.floats(name, (int) counts[2]);
        return history;
    }

    /** Returns the mean of the latest values, of which there are at most {@code most}. */
    double latestMean(int most) {
        int count = (int) Math.min(added, Math.min(most, LENGTH));
        double sum = 0;
        for (int n = 0, at = (int) (added % LENGTH); n < count; n++) {
            at = at == 0 ? LENGTH - 1 : at - 1;
            sum += values[at];
        }
        return sum / count;
    }
}
