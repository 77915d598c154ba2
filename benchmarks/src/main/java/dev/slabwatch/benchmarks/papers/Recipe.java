package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.Decomposition;
import dev.slabwatch.model.Solvers;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;

/**
 * All that decides a fit, in the terms that a user has.
 *
 * @param settings {@code name=value} pairs, with spaces between them
 */
record Recipe(String settings, int rank, int starts, int sweeps) {
    Recipe with(String more) {
        return new Recipe(settings + " " + more, rank, starts, sweeps);
    }

    LowRank fit(Tensor data) {
        return Solvers.of(parsed()).fit(data, rank, effort()).model();
    }

    /** Fits from a given start. */
    LowRank refit(Tensor data, LowRank start) {
        return Solvers.of(parsed()).refit(data, rank, start, effort()).model();
    }

    Decomposition decompose(Tensor data) {
        return Decomposition.of(data, parsed(), rank, effort());
    }

    String text() {
        return "`" + settings + "`, rank " + rank + ", " + starts + (starts == 1 ? " start" : " starts") + " of up to "
                + sweeps + " sweeps";
    }

    private Effort effort() {
        return Effort.of(sweeps).withStarts(starts);
    }

    private Settings parsed() {
        Settings parsed = SolverSettings.defaults();
        for (String pair : settings.split(" ", -1)) {
            int equals = pair.indexOf('=');
            parsed = parsed.with(pair.substring(0, equals), pair.substring(equals + 1));
        }
        return parsed;
    }
}
