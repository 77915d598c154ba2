package dev.slabwatch.app.internal.backtest.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.internal.backtest.InputItem;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.intake.Arrival;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.VerdictRecord;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RangeFilterTest {
    private final List<String> steps = new ArrayList<>();
    private final Notes notes = new Notes(note -> {});

    @Test
    void slabsOutsideTheRangeAreJudgedUnseenOnlyIfOneInsideFollows() {
        play(Optional.empty(), LongStream.of(1, 10, 99, 11, 2, 12, 20, 21));
        assertThat(steps).containsExactly("(1)", "10", "(99)", "11", "(2)", "12");
        assertThat(notes.all()).isEmpty();
    }

    @Test
    void aLeadInKeepsTheNewestSlabsBeforeTheRange() {
        play(Optional.of(2), LongStream.rangeClosed(1, 10));
        assertThat(steps).containsExactly("(8)", "(9)", "10");
    }

    @Test
    void aStreamThatComesBackAfterItsEndIsNoted() {
        play(Optional.empty(), LongStream.concat(LongStream.range(19, 100), LongStream.of(15)));
        assertThat(steps).containsExactly("19", "15");
        assertThat(notes.all()).extracting(Notes.Note::kind).containsExactly("order");
    }

    private void play(Optional<Integer> leadIn, LongStream seconds) {
        Selection selection = new Selection(
                "t",
                false,
                Bound.parse("--from", "-1m", ZoneOffset.UTC, 70_000),
                Bound.parse("--to", "1970-01-01 00:00:20", ZoneOffset.UTC, 0),
                List.of(),
                leadIn);
        RangeFilter range = new RangeFilter(selection, 0, notes, step -> {
            InputItem.Judge judge = (InputItem.Judge) step;
            long second = judge.receivedAt().orElseThrow() / 1000;
            steps.add(judge.shown() ? "" + second : "(" + second + ")");
        });
        seconds.forEach(second -> range.accept(
                new Arrival.Accepted("s", Slab.dense(Shape.of(1), new double[1]), 1000 * second),
                new VerdictRecord.Source("t", 0, 0),
                0));
    }
}
