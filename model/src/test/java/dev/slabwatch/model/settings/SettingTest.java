package dev.slabwatch.model.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingTest {
    private final Settings defaults = SolverSettings.defaults();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rank | 0 | a whole number from 1 to 128, or auto",
                "rank | 2.5 | a whole number from 1 to 128, or auto",
                "seed | 99999999999 | a whole number from 0 to 2147483647",
                "irals-p | NaN | a number from 0.05 to 1",
                "irals-p | 1.01 | a number from 0.05 to 1",
                "irals-p | 1d | a number from 0.05 to 1",
                "rtcur-variant | fiber | one of fixed-fiber, fixed-chidori, resampled-fiber, resampled-chidori"
            })
    void aBadValueIsRefusedWithTheNameAndWhatIsAllowed(String name, String text, String allowed) {
        assertThatThrownBy(() -> defaults.with(name, text))
                .isInstanceOf(SettingException.class)
                .hasMessage("setting \"%s\" is \"%s\", but must be %s", name, text, allowed);
    }

    @ParameterizedTest
    @CsvSource({"rnak,rank", "METHOD,method", "rtcur_decay,rtcur-decay"})
    void anUnknownNameIsRefusedWithTheNearest(String name, String nearest) {
        assertThatThrownBy(() -> defaults.with(name, "1"))
                .isInstanceOf(SettingException.class)
                .hasMessage("unknown setting \"%s\"; the nearest is \"%s\"", name, nearest);
    }

    @Test
    void aChangeMakesACopyAndForgivesCaseAndSpaces() {
        Settings changed =
                defaults.with("rank", " 128 ").with("method", "RTCUR").with("irals-p", "5e-2");
        assertThat(changed.get(SolverSettings.RANK)).contains(128);
        assertThat(changed.get(SolverSettings.METHOD)).isEqualTo(SolverSettings.Method.RTCUR);
        assertThat(changed.get(SolverSettings.IRALS_P)).isEqualTo(0.05);
        assertThat(defaults.get(SolverSettings.RANK)).isEmpty();
    }

    @Test
    void anUnboundedNumberMustStillBeFinite() {
        Setting<Double> limit = new Setting<>("limit", "0", Setting.number(), "");
        assertThat(limit.parse("-1e300")).isEqualTo(-1e300);
        assertThatThrownBy(() -> limit.parse("1e999")).isInstanceOf(SettingException.class);
    }

    @Test
    void cellPatternsHaveAPartAnAxisAndNoEmptyOne() {
        Setting<List<CellPattern>> mute = new Setting<>("mute", "", CellPattern.list(), "");
        assertThat(mute.parse("checkout; *, 3"))
                .map(CellPattern::parts)
                .containsExactly(List.of("checkout"), List.of("*", "3"));
        assertThatThrownBy(() -> mute.parse("a,,b")).isInstanceOf(SettingException.class);
    }
}
