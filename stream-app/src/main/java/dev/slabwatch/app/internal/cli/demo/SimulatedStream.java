package dev.slabwatch.app.internal.cli.demo;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.DoubleUnaryOperator;

/** A made-up matrix stream: how its cells usually behave, and the incidents that befall it in turn. */
record SimulatedStream(
        String name, List<String> rows, List<String> columns, Mean mean, Noise noise, List<Incident> incidents) {

    /** A cell's usual value at a point of the day, which runs from -1 at night to 1 at noon. */
    interface Mean {
        double of(int row, int column, double daylight);
    }

    /** Draws a cell's value around its mean. */
    interface Noise {
        double around(double mean, int column, Random random);
    }

    /** Changes the mean of the cells it hits, by row and column name, for a number of slabs. */
    record Incident(String story, int slabs, BiPredicate<String, String> hits, DoubleUnaryOperator change) {}

    private static final int SLABS_PER_DAY = 24;

    Slab slab(long step, Optional<Incident> incident, Random random) {
        double daylight = Math.sin(2 * Math.PI * (step % SLABS_PER_DAY) / SLABS_PER_DAY) + 0.05 * random.nextGaussian();
        double[] values = new double[rows.size() * columns.size()];
        for (int cell = 0; cell < values.length; cell++) {
            int row = cell / columns.size();
            int column = cell % columns.size();
            double usual = mean.of(row, column, daylight);
            boolean hit = incident.isPresent() && incident.get().hits().test(rows.get(row), columns.get(column));
            values[cell] = noise.around(hit ? incident.get().change().applyAsDouble(usual) : usual, column, random);
        }
        return Slab.dense(Shape.of(rows.size(), columns.size()), values).withNames(List.of(rows, columns));
    }
}
