package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.TuckerModel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Saves and loads the fit that the next refit starts from. Loadings are not saved: a warm start finds its own. */
public final class FitState {
    private FitState() {}

    public static void save(StateWriter state, @Nullable LowRank fit) {
        for (int mode = 0; fit != null && mode < fit.factors().size(); mode++) {
            state.matrix(
                    "fit." + mode,
                    mode == 0
                            ? new double[1][fit.loadings()[0].length]
                            : fit.factors().get(mode));
        }
        if (fit instanceof TuckerModel tucker) {
            state.doubles("fit.core", tucker.core());
        }
    }

    public static @Nullable LowRank load(StateReader state) {
        List<double[][]> factors = new ArrayList<>();
        while (state.has("fit." + factors.size())) {
            factors.add(state.matrix("fit." + factors.size()));
        }
        if (factors.isEmpty()) {
            return null;
        }
        return state.has("fit.core") ? new TuckerModel(state.doubles("fit.core"), factors) : new CpModel(factors);
    }
}
