package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.TuckerModel;
import dev.slabwatch.model.internal.algebra.SavedArray;
import java.util.List;
import java.util.Optional;

/** What is saved of a solver's fit: a factor for each mode, and the core if it is a Tucker model. */
public record SavedFit(List<SavedArray<double[][]>> factors, Optional<SavedArray<double[]>> core) {
    static SavedFit of(LowRank fit) {
        return new SavedFit(
                fit.factors().stream().map(SavedArray::new).toList(),
                fit instanceof TuckerModel tucker ? Optional.of(new SavedArray<>(tucker.core())) : Optional.empty());
    }

    LowRank restore() {
        List<double[][]> matrices = factors.stream().map(SavedArray::array).toList();
        return core.isPresent() ? new TuckerModel(core.get().array(), matrices) : new CpModel(matrices);
    }
}
