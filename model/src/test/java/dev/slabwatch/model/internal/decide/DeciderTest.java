package dev.slabwatch.model.internal.decide;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.internal.learn.WarmStream;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeciderTest {
    private static final long HOUR = 3_600_000;

    private final WarmStream stream = new WarmStream(2, 3);
    private final Marks marks = new Steering(Steering.State.NONE).marks;
    private Decider decider = decider(DetectorSettings.defaults());

    @Test
    void anOrdinarySlabIsNormalAndAWildCellAlertsAndIsNamed() {
        assertThat(decide(0).status()).isEqualTo(Verdict.Status.NORMAL);

        Decision alert = decide(60);
        assertThat(alert.status()).isEqualTo(Verdict.Status.ALERT);
        assertThat(alert.finding().outliers().get(0).index()).containsExactly(0, 1);
    }

    @Test
    void anIncidentKeepsItsIdAcrossTheLongestLullButNoLonger() {
        OptionalLong first = decide(60).incident();
        IntStream.range(0, Incident.LONGEST_LULL).forEach(unused -> decide(0));
        assertThat(decide(60).incident()).isPresent().isEqualTo(first);

        IntStream.rangeClosed(0, Incident.LONGEST_LULL).forEach(unused -> decide(0));
        assertThat(decide(60).incident()).isPresent().isNotEqualTo(first);
    }

    @Test
    void consecutiveHoldsBackAllButTheLastSlabOfARun() {
        decider = decider(DetectorSettings.defaults().with("consecutive", "2"));

        assertThat(decide(60).heldBack()).contains(Verdict.Note.SUPPRESSED);
        decide(0);
        assertThat(decide(60).status()).isEqualTo(Verdict.Status.NORMAL);
        assertThat(decide(60).status()).isEqualTo(Verdict.Status.ALERT);
    }

    @Test
    void aDirectionRulesOutTheOtherOne() {
        decider = decider(DetectorSettings.defaults().with("direction", "down"));

        assertThat(decide(60).status()).isEqualTo(Verdict.Status.NORMAL);
        assertThat(decide(-60).status()).isEqualTo(Verdict.Status.ALERT);
    }

    private Decider decider(Settings settings) {
        return new Decider(AlertRules.of(settings), stream.axes());
    }

    /** Decides on a slab whose second cell is off by this much. */
    private Decision decide(double change) {
        double[] values = stream.ordinary();
        values[1] += change;
        return decider.decide(stream.show(values), stream.scorer(), marks, () -> HOUR, Legend.NONE)
                .orElseThrow();
    }
}
