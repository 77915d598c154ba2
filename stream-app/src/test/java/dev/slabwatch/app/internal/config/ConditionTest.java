package dev.slabwatch.app.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.slabwatch.app.Samples;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConditionTest {
    private static final Map<String, String> EVENT =
            Map.of("status", "503", "op", "c", "ok", "false", "a b", "x", "note", "1,2)");
    private static final Condition.Fields FIELDS = new Condition.Fields() {
        @Override
        public Optional<String> text(String field) {
            return Optional.ofNullable(EVENT.get(field));
        }

        @Override
        public double number(String field) {
            return text(field)
                    .filter(text -> text.matches("\\d+"))
                    .map(Double::valueOf)
                    .orElse(Double.NaN);
        }
    };

    @ParameterizedTest
    @ValueSource(
            strings = {
                "status >= 500",
                "status>=5.03e2",
                "status = 503.0",
                "status < 1000",
                "op == 'c'",
                "op != \"u\"",
                "op in ('r', 'c')",
                "status in [500, 503]",
                "ok == false",
                "!ok",
                "op",
                "absent == null",
                "absent != 1",
                "op != null",
                "`a b` == 'x'",
                "not (status < 500 or op == 'd')",
                "op == 'c' or op == 'u' and status == 1",
                "NOT absent && note == '1,2)'"
            })
    void aConditionAndItsNegationDisagree(String text) {
        assertThat(Condition.parse(text).holdsFor(FIELDS)).isTrue();
        assertThat(Condition.parse("not (" + text + ")").holdsFor(FIELDS)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"absent < 1", "absent >= 1", "op > 1", "op <= 1", "absent == ''", "op == 'C'", "status > 503"})
    void whatIsAbsentOrNoNumberIsNeitherLessNorGreater(String text) {
        assertThat(Condition.parse(text).holdsFor(FIELDS)).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "event-where=op == c            | a text in 'single quotes' at \"c\"",
                "event-where=(a > 1             | a closing bracket at its end",
                "event-where=a > 1 b            | at \"b\"",
                "event-where=500 < status       | needs a field",
                "event-measures=count,median(v) | \"median(v)\" must be count, or",
                "event-measures=p95             | needs a field",
                "event-measures=count,count     | all different",
                "event-measures=sum(v, a >)     | needs a number"
            })
    void aMistakeSaysWhatWasExpectedWhere(String setting, String words) {
        assertThatThrownBy(() -> Samples.config(setting)).hasMessageContaining(words);
    }

    @Test
    void measuresKeepTheirNamesAndLeaveRoomForTwoAxes() {
        assertThat(MeasureList.parse("count(note == '1,2)'), p99.9(a.b where op in ('c', 'u')),sum(`a,b`)")
                        .all())
                .extracting(EventMeasure::name, EventMeasure::field)
                .containsExactly(
                        tuple("count(note == '1,2)')", ""),
                        tuple("p99.9(a.b where op in ('c', 'u'))", "a.b"),
                        tuple("sum(`a,b`)", "a,b"));
        assertThatThrownBy(() -> Samples.config("event-axes=a,b,c", "event-measures=count"))
                .hasMessageContaining("two fields at most");
    }
}
