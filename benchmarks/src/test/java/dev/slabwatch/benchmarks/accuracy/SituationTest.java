package dev.slabwatch.benchmarks.accuracy;

import static dev.slabwatch.benchmarks.accuracy.MadeVerdicts.alerting;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.benchmarks.accuracy.Situation.Fault;
import dev.slabwatch.benchmarks.accuracy.Situation.Quiet;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class SituationTest {
    private final Situation situation = new Situation(
            "made up",
            Duration.ofMinutes(1),
            List.of(),
            List.of(Quiet.excused(0, 100), new Fault(500, 520, 1, 5, 2), new Quiet(520, 600, 0)));

    @Test
    void aFaultMustAlertSoonEnoughOftenEnoughAndInItsPlace() {
        assertThat(situation.holds(alerting(1, t -> t == 505 || t == 506))).isTrue();
        assertThat(situation.holds(alerting(1, t -> t == 506 || t == 507))).isFalse();
        assertThat(situation.holds(alerting(1, t -> t == 505))).isFalse();
        assertThat(situation.holds(alerting(2, t -> t == 505 || t == 506))).isFalse();
        assertThat(situation.holds(alerting(1, t -> false))).isFalse();
    }

    @Test
    void quietSlabsMustNotAlert() {
        assertThat(situation.holds(alerting(1, t -> t >= 500 && t <= 520))).isFalse();
    }

    @Test
    void oneInAHundredOfTheOtherSlabsMayAlert() {
        assertThat(situation.holds(alerting(1, t -> t < 108 || t == 500 || t == 501)))
                .isTrue();
        assertThat(situation.holds(alerting(1, t -> t < 109 || t == 500 || t == 501)))
                .isFalse();
    }

    @Test
    void everySituationHasAFaultAndItsDemandsLieInItsStream() {
        assertThat(Situations.all(0))
                .allSatisfy(each -> assertThat(each.demands())
                        .hasAtLeastOneElementOfType(Fault.class)
                        .allMatch(demand -> demand.to() <= each.slabs().size()))
                .extracting(Situation::name)
                .doesNotHaveDuplicates();
    }
}
