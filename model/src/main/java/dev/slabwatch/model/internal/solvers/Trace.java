package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.LowRank;
import java.util.ArrayList;
import java.util.List;

/** The objective's course through one fit, and the stopping rule that reads it. */
final class Trace {
    private final Effort effort;
    private final List<Double> objective = new ArrayList<>();
    private boolean converged;

    Trace(Effort effort) {
        this.effort = effort;
    }

    /** Records a sweep. The fit has converged if the objective has settled, or is down to {@code negligible}. */
    void record(double value, double negligible) {
        boolean settled = !objective.isEmpty()
                && Math.abs(objective.get(objective.size() - 1) - value) <= effort.tolerance() * Math.abs(value);
        record(value, settled || Math.abs(value) <= negligible);
    }

    /** Records a sweep of a method with a stopping rule of its own. */
    void record(double value, boolean done) {
        if (!Double.isFinite(value)) {
            throw new ArithmeticException("the objective is " + value + " after sweep " + (objective.size() + 1));
        }
        objective.add(value);
        converged = done;
        effort.progress().swept(objective.size(), value);
    }

    boolean converged() {
        return converged;
    }

    boolean running() {
        return !converged && objective.size() < effort.sweeps();
    }

    Fit finish(LowRank model) {
        return new Fit(model, objective, converged);
    }

    static double last(Fit fit) {
        return fit.objective().get(fit.sweeps() - 1);
    }

    static void requireRank(int rank) {
        if (rank < 1) {
            throw new IllegalArgumentException("the rank is " + rank + ", but must be at least 1");
        }
    }
}
