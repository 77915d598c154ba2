package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.stream.ModelConfig;

/** The length of a stream's warm-up. */
public final class WarmUp {
    private WarmUp() {}

    /** Returns the number of slabs, for a stream of this kind whose slabs are this many milliseconds apart. */
    public static int length(ModelConfig config, StreamKind kind, long interval, int windowLength) {
        int plain = interval >= LearnTuning.SLOW_INTERVAL.toMillis() ? KindTuning.SHORT_WARM_UP : kind.defaultWarmUp();
        // Errors are measured on one more cycle, or on as many slabs as a warm-up usually has if that is fewer.
        int forCycle = KindTuning.LEAST_CYCLES * config.period() + Math.min(KindTuning.WARM_UP, config.period());
        return config.warmUp().orElse(Math.min(windowLength, Math.max(plain, forCycle)));
    }
}
