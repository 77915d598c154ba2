package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static dev.slabwatch.model.Feed.finding;
import static dev.slabwatch.model.Feed.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.data.Verdict.Note;
import dev.slabwatch.model.data.Verdict.Status;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AwkwardDataTest {
    private static final String STRICT = "false-alarm-rate=0.0002";

    @ParameterizedTest
    @CsvSource({"0.002,30", "0.02,30", "0.002,6 5", "0.02,6 5", "0.002,4 3 3", "0.02,4 3 3"})
    void cleanStreamsAlertAtAboutTheFalseAlarmRate(double rate, String shape) {
        int[] lengths =
                Arrays.stream(shape.split(" ")).mapToInt(Integer::parseInt).toArray();
        int alerts = Feed.gaussian(1, 5000, lengths)
                        .alerts("false-alarm-rate=" + rate)
                        .size()
                + Feed.poisson(2, 20, 5000, lengths)
                        .alerts("false-alarm-rate=" + rate)
                        .size();
        assertThat(alerts / 10_000.0).isBetween(rate / 5, 2 * rate);
    }

    @Test
    void unitsAndOffsetsLeaveTheAlertsAlone() {
        List<Integer> plain = faulty().alerts(STRICT);
        Feed scaled = faulty();
        scaled.set(0, 400, (t, k) -> scaled.values[t][k] * (k % 5 == 1 ? 1000 : 1));
        assertThat(plain).containsExactly(200, 300);
        assertThat(scaled.alerts(STRICT)).isEqualTo(plain);
        assertThat(faulty().map(value -> value + 1e9).alerts(STRICT)).isEqualTo(plain);
        assertThat(faulty().map(value -> value * 1e-60).alerts(STRICT)).isEqualTo(plain);
        assertThat(faulty().map(value -> value * 1e60).alerts(STRICT)).isEqualTo(plain);
    }

    @Test
    void aFaultInASmallValuedColumnIsFound() {
        Feed feed = faulty();
        feed.set(0, 400, (t, k) -> feed.values[t][k] * (k % 5 == 3 ? 1e-4 : 1000));
        assertThat(finding(feed.run(), 200).outliers().get(0).index()).containsExactly(2, 3);
    }

    @Test
    void aTotalOutageAlertsAtOnceThoughSensorsDropOutAllTheTime() {
        Feed feed = Feed.gaussian(3, 400, 20, 4).map(value -> value + 100);
        for (double[] slab : feed.values) {
            feed.random.ints(feed.random.nextInt(3), 0, 20).forEach(row -> Arrays.fill(slab, 4 * row, 4 * row + 4, 0));
        }
        assertThat(feed.set(380, 400, (t, k) -> 0).alerts()).containsAll(range(380, 400));
    }

    @ParameterizedTest
    @ValueSource(strings = {"irals", "rtcur"})
    void cellsMissingAtRandomAreNotReadAsZero(String method) {
        Feed feed = Feed.gaussian(4, 400, 8, 6);
        feed.set(0, 400, (t, k) -> feed.random.nextDouble() < 0.2 && k != 9 ? Double.NaN : feed.values[t][k]);
        List<Verdict> verdicts = feed.spike(300, 15, 1, 3).run(STRICT, "method=" + method);
        assertThat(alerts(verdicts)).containsExactly(300);
        assertThat(finding(verdicts, 300).outlierRuns().pairs()).containsExactly(9, 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"als", "irals", "rtcur", "cpal1", "are", "cpapr"})
    void everyMethodFindsFaultsInCountsWithCellsMissing(String method) {
        Feed feed = Feed.poisson(4, 30, 250, 8, 6).spike(150, 80, 1, 3);
        feed.set(
                0,
                250,
                (t, k) -> t == 200 && k < 6
                        ? 0
                        : feed.random.nextDouble() < 0.1 && k != 9 ? Double.NaN : feed.values[t][k]);
        List<Verdict> verdicts = feed.run(STRICT, "method=" + method);
        assertThat(alerts(verdicts)).containsExactly(150, 200);
        assertThat(finding(verdicts, 150).outlierRuns().pairs()).containsExactly(9, 1);
    }

    @Test
    void aSlabOfWhichAFewCellsArriveIsNotTakenForANoisyOne() {
        Feed feed = Feed.gaussian(4, 2000, 20, 20);
        feed.set(300, 2000, (t, k) -> t % 8 == 0 && feed.random.nextDouble() > 0.02 ? Double.NaN : feed.values[t][k]);
        assertThat(feed.alerts(STRICT)).hasSizeLessThanOrEqualTo(2);
    }

    @Test
    void aRowThatStartsLateJoinsQuietlyAndIsThenJudged() {
        Feed feed = Feed.gaussian(5, 600, 8, 6);
        feed.set(0, 200, (t, k) -> k < 6 ? Double.NaN : feed.values[t][k]);
        assertThat(feed.spike(500, 30, 0, 2).alerts(STRICT)).containsExactly(500);
    }

    @Test
    void aWhollyMissingSlabIsMarkedAndNeitherJudgedNorLearned() {
        List<Verdict> verdicts =
                Feed.gaussian(6, 200, 8, 6).set(100, 101, (t, k) -> Double.NaN).run(STRICT);
        assertThat(verdicts.get(100).notes()).containsExactly(Note.EMPTY);
        assertThat(verdicts.get(100).status()).isEqualTo(Status.NORMAL);
        assertThat(verdicts.get(100).finding()).isEmpty();
        assertThat(alerts(verdicts)).isEmpty();
    }

    @Test
    void aSettingNamesAValueThatMeansMissing() {
        Feed feed = Feed.gaussian(7, 200, 8, 6);
        feed.values[150][7] = -999;
        assertThat(feed.alerts(STRICT)).containsExactly(150);
        assertThat(feed.alerts(STRICT, "missing-value=-999")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0,1,irals", "0,40,irals", "7,40,irals", "2.5,3,irals", "1e12,40,irals", "0,40,rtcur", "2.5,40,rtcur"})
    void aConstantStreamFinishesWarmingAndStaysQuiet(double value, int cells, String method) {
        List<Verdict> verdicts = Feed.zeros(300, cells).map(zero -> value).run("method=" + method);
        assertThat(verdicts.subList(48, 300)).allMatch(verdict -> verdict.status() == Status.NORMAL);
    }

    @ParameterizedTest
    @CsvSource({"5,true", "30,true", "5,false", "30,false"})
    void aStreamThatIsAlmostAllZeroStaysQuiet(int side, boolean counts) {
        Feed feed = Feed.zeros(1500, side, side);
        feed.map(
                zero -> feed.random.nextDouble() > 0.01 ? 0 : counts ? 1 + feed.count(0.3) : feed.random.nextDouble(5));
        assertThat(feed.alerts()).hasSizeLessThanOrEqualTo(6);
        assertThat(feed.spike(1400, 60, 2, 2).alerts()).contains(1400);
    }

    @ParameterizedTest
    @ValueSource(strings = {"irals", "rtcur"})
    void aRankAboveTheDatasIsHarmless(String method) {
        List<Verdict> verdicts = faulty().run(STRICT, "rank=64", "method=" + method);
        assertThat(alerts(verdicts)).containsExactly(200, 300);
        assertThat(finding(verdicts, 200).outliers().get(0).index()).containsExactly(2, 3);
    }

    @Test
    void noiselessLowRankDataIsQuiet() {
        Feed feed = Feed.zeros(500, 6, 5)
                .set(0, 500, (t, k) -> (2 + Math.sin(t / 3.0)) * (1 + k % 5) * (1.5 + Math.floor(k / 5.0)));
        assertThat(feed.spike(400, 1, 1, 1).alerts()).containsExactly(400);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 7, 0.3, 12345.678})
    void afterAConstantHistoryRoundingIsNoAlertAndAJumpIs(double value) {
        Feed feed = Feed.zeros(900, 4, 4).map(zero -> value);
        feed.add(100, 900, (t, k) -> 1e-9 * Math.max(value, 1) * feed.random.nextGaussian());
        assertThat(feed.spike(120, 8, 1, 2).spike(800, 8, 1, 2).alerts(STRICT)).containsExactly(120, 800);
    }

    @Test
    void aStreamThatStartsAsZerosIsJudgedOnItsOwnScaleOnceSmallValuesCome() {
        Feed feed = Feed.gaussian(8, 700, 6, 5).map(value -> value / 1000).set(0, 60, (t, k) -> 0);
        assertThat(feed.spike(650, 0.03, 2, 2).alerts()).contains(650);
    }

    @ParameterizedTest
    @ValueSource(strings = {"noise", "huge", "zeros", "surge", "mild"})
    void garbageInAFifthOfTheWarmUpDoesNotBlindTheModel(String kind) {
        Feed feed = Feed.gaussian(9, 200, 8, 6);
        feed.set(
                0,
                48,
                (t, k) -> t % 5 != 2
                        ? feed.values[t][k]
                        : switch (kind) {
                            case "noise" -> feed.random.nextDouble(1000);
                            case "huge" -> 1e30 * feed.random.nextGaussian();
                            case "zeros" -> 0;
                            case "surge" -> 50 * feed.values[t][k];
                            default -> feed.random.nextDouble(80);
                        });
        assertThat(feed.spike(70, 20, 3, 3).spike(150, 15, 1, 1).alerts(STRICT)).containsExactly(70, 150);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 10, 40, 100})
    void oneAbsurdCellDoesNotBlindTheModel(int seq) {
        Feed feed = Feed.gaussian(10, 200, 20, 10).spike(seq, seq == 0 ? Double.MAX_VALUE : 1e30, 3, 3);
        List<Verdict> verdicts = feed.spike(120, 20, 3, 3).run(STRICT);
        assertThat(alerts(verdicts)).isEqualTo(seq < 48 ? List.of(120) : List.of(100, 120));
    }

    @Test
    void noNumberInAVerdictIsNaNOrInfiniteWhateverTheValues() {
        double[] extremes = {0, Double.MAX_VALUE, -Double.MAX_VALUE, Double.MIN_VALUE, 1e-300, 1e150, 1, Double.NaN};
        for (int seed = 0; seed < 60; seed++) {
            Feed feed = seed % 2 == 0 ? Feed.gaussian(seed, 90, 4, 3) : Feed.poisson(seed, 5, 90, 4, 3);
            double share = seed % 5 / 4.0;
            int kinds = 2 + seed % 7;
            feed.set(
                    seed % 3 * 20,
                    90,
                    (t, k) -> feed.random.nextDouble() < share
                            ? extremes[feed.random.nextInt(kinds)]
                            : feed.values[t][k]);
            String transform =
                    "transform=" + List.of("auto", "none", "sqrt", "log").get(seed % 4);
            for (Verdict verdict : feed.run("warm-up=16", "adapt-after=12", transform)) {
                assertThat(verdict.toString()).doesNotContain("NaN", "Infinity");
                verdict.finding()
                        .ifPresent(
                                found -> assertThat(found.weight()).isPositive().isLessThanOrEqualTo(1));
            }
        }
    }

    private static Feed faulty() {
        return Feed.gaussian(11, 400, 8, 5).spike(200, 14, 2, 3).add(300, 301, (t, k) -> k / 5 == 4 ? -9 : 0);
    }
}
