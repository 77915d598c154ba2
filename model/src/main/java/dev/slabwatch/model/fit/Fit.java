package dev.slabwatch.model.fit;

import java.util.List;

/**
 * What a solver found.
 *
 * @param objective the method's own objective after each sweep
 * @param converged false if the solver stopped because it ran out of sweeps
 */
public record Fit(LowRank model, List<Double> objective, boolean converged) {
    public Fit {
        objective = List.copyOf(objective);
    }

    public int sweeps() {
        return objective.size();
    }
}
