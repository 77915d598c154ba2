package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static dev.slabwatch.model.Feed.finding;
import static dev.slabwatch.model.Feed.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Verdict;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What makes a stream a video, and how changes of light and of scene are taken. */
class FramesTest {
    @ParameterizedTest
    @ValueSource(strings = {"switch", "dusk", "lamp"})
    void aChangeOfLightIsAtMostABlipAndWhatMovesIsStillFound(String change) {
        Feed feed = Feed.room(1, 330);
        feed.set(60, 330, (t, k) -> {
            double lit = switch (change) {
                case "switch" -> feed.values[t][k] * (t / 60 % 2 == 1 ? 0.4 : 1);
                case "dusk" -> feed.values[t][k] * Math.max(0.45, 1 - (t - 60) / 300.0);
                default -> t / 60 % 2 == 1 ? feed.values[t][k] * (1.3 - 0.15 * (k % 3)) + 12 : feed.values[t][k];
            };
            return t >= 315 && inSquare(k, t - 310) ? 250 : Math.min(255, Math.rint(lit));
        });
        List<Verdict> verdicts = feed.run();
        assertThat(alerts(verdicts)).containsAll(range(315, 330)).hasSizeLessThan(15 + 5);
        assertThat(finding(verdicts, 320)
                        .outlierRuns()
                        .cells()
                        .filter(k -> inSquare((int) k, 10))
                        .count())
                .isGreaterThan(250);
        assertThat(finding(verdicts, 320).outlierRuns().count()).isLessThan(450);
    }

    @ParameterizedTest
    @CsvSource({"object,2", "object,3", "moving,3", "scene,3", "noise,3", "noise,24", "moving,10"})
    void aLastingChangeStopsAlertingHoweverSoonItIsAdopted(String change, int adaptAfter) {
        Feed feed = Feed.room(2, 400);
        Feed elsewhere = Feed.room(3, 400);
        feed.set(100, 400, (t, k) -> switch (change) {
            case "object" -> inSquare(k, 8) ? 250 + feed.random.nextInt(4) : feed.values[t][k];
            case "moving" -> inSquare(k, 2 * t % 30) ? 250 : feed.values[t][k];
            case "scene" -> elsewhere.values[t][k];
            default -> Math.rint(feed.values[t][k] + 12 * feed.random.nextGaussian());
        });
        assertThat(feed.alerts("adapt-after=" + adaptAfter)).contains(100).hasSizeLessThan(adaptAfter + 20);
    }

    @ParameterizedTest
    @CsvSource({"2,auto", "3,auto", "1,no"})
    void countsInTheShapeOfAFrameAreJudgedCellByCell(int layers, String frames) {
        Feed feed = Feed.zeros(80, 32, 32, layers);
        double mean = frames.equals("no") ? 100 : 400;
        feed.map(zero -> Math.rint(mean + Math.sqrt(mean) * feed.random.nextGaussian()));
        feed.set(79, 80, (t, k) -> mean + 9 * Math.sqrt(mean), 777);
        assertThat(finding(feed.run("frames=" + frames), 79).outlierRuns().pairs())
                .containsExactly(777, 1);
    }

    @Test
    void aSixteenBitPictureIsAFrameByItsSmoothnessAndAnySlabByTheSetting() {
        List<Verdict> deep = Feed.room(4, 30).map(value -> 200 * value).run();
        Feed table = Feed.zeros(30, 32, 32, 2);
        table.map(zero -> 400 + table.random.nextGaussian());

        // Frames warm up in 24 slabs, and other streams in 48.
        assertThat(deep.get(29).finding()).isPresent();
        assertThat(table.run().get(29).finding()).isEmpty();
        assertThat(table.run("frames=yes").get(29).finding()).isPresent();
    }

    /** Says whether a cell of the room lies in a square of 10 × 10 pixels that starts at this column. */
    private static boolean inSquare(int cell, int column) {
        int row = cell / 3 / 40;
        int across = cell / 3 % 40 - column;
        return row >= 12 && row < 22 && across >= 0 && across < 10;
    }
}
