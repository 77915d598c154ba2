package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.List;
import java.util.function.Function;

/** A trial on one recorded stream, which any detector may judge. */
interface RecordedTrial extends Trial {
    String name();

    List<AccuracyRow> run(Function<Slab, Verdict> detector);

    @Override
    default List<AccuracyRow> run() {
        return run(new Detector(DetectorSettings.defaults())::judge);
    }
}
