package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.data.Outlook;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForecasterTest {
    @ParameterizedTest
    @ValueSource(ints = {24, 17, 168})
    void aCycleOfAnyLengthIsForecastAsWellAsItsNoiseAllowsAndTheBandHoldsMostValues(int period) {
        Feed feed = Feed.noise(period, 1548, 12, 100, 2);
        feed.add(0, 1548, (t, k) -> 30 * Math.sin(2 * Math.PI * t / period + k));
        Outlook outlook = forecast(feed.slabs().subList(0, 1500), 48);

        double errors = 0;
        int inside = 0;
        for (int n = 0; n < 48; n++) {
            for (int k = 0; k < 12; k++) {
                double value = feed.values[1500 + n][k];
                errors += Math.abs(value - outlook.expected().get(n).cells().get(k));
                inside += outlook.lower().get(n).cells().get(k) <= value
                                && value <= outlook.upper().get(n).cells().get(k)
                        ? 1
                        : 0;
            }
        }
        // Noise alone has a mean error of 1.6, and the last cycle as a forecast has one of 2.3.
        assertThat(errors / (48 * 12)).isLessThan(2);
        assertThat(inside / (48.0 * 12)).isBetween(0.9, 0.98);
        assertThat(outlook.expected().get(0).time()).hasValue(1500 * Feed.HOUR);
    }

    @Test
    void yesterdaysOutageIsNotForecastToReturn() {
        Feed feed = Feed.noise(1, 720, 3, 100, 1).add(0, 720, (t, k) -> 30 * Math.sin(t * Math.PI / 12));
        Outlook outlook = forecast(feed.set(700, 710, (t, k) -> 0, 1).slabs(), 24);

        assertThat(outlook.expected().get(6).cells().get(1)).isCloseTo(130, within(3.0));
    }

    @Test
    void aDiskThatFillsCrossesItsLimitOnTimeAndASteadyOneNever() {
        Feed feed = Feed.noise(2, 600, 2, 20, 0.1).add(0, 600, (t, k) -> k * t / 10.0);
        List<Outlook.Crossing> crossings = forecast(feed.slabs(), 150).crossings(90, true);

        assertThat(crossings).hasSize(1);
        assertThat(crossings.get(0).cell()).isEqualTo(1);
        assertThat(crossings.get(0).expected().orElseThrow())
                .isBetween(97, 103)
                .isGreaterThanOrEqualTo(crossings.get(0).earliest());
    }

    @Test
    void monthlySlabsAreForecastForTheFirstOfEachMonth() {
        List<Slab> slabs = Feed.noise(3, 36, 1, 50, 1).slabs();
        List<Slab> monthly = IntStream.range(0, 36)
                .mapToObj(n -> slabs.get(n)
                        .withTime(LocalDate.of(2020, 1, 1)
                                .plusMonths(n)
                                .atStartOfDay()
                                .toInstant(ZoneOffset.UTC)
                                .toEpochMilli()))
                .toList();

        assertThat(forecast(monthly, 3).expected().stream()
                        .map(slab ->
                                Instant.ofEpochMilli(slab.time().orElseThrow()).toString()))
                .containsExactly("2023-01-01T00:00:00Z", "2023-02-01T00:00:00Z", "2023-03-01T00:00:00Z");
    }

    @Test
    void aConstantCellStaysSoAndOneWithNoValuesHasNoForecast() {
        Feed feed = Feed.noise(4, 200, 3, 50, 1).set(0, 200, (t, k) -> 7, 0).set(0, 200, (t, k) -> Double.NaN, 1);
        Outlook outlook = forecast(feed.slabs(), 10);

        assertThat(outlook.upper().get(9).cells().get(0)).isCloseTo(7, within(1e-3));
        assertThat(outlook.expected().get(9).cells().get(1)).isNaN();
        assertThat(outlook.expected().get(9).cells().get(2)).isCloseTo(50, within(1.0));
    }

    @Test
    void tooLittleHistoryIsRefusedWithTheLongestHorizonThatItAllows() {
        List<Slab> slabs = Feed.noise(5, 100, 2, 50, 1).slabs();

        assertThatIllegalArgumentException()
                .isThrownBy(() -> forecast(slabs, 34))
                .withMessageContainingAll("needs at least 102 slabs", "there are 100", "is 33");
        assertThat(forecast(slabs, 33).expected()).hasSize(33);
    }

    @Test
    void aDayOfManySlabsIsSmoothedSoThatItsNoiseIsNotForecast() {
        Feed feed = Feed.noise(6, 4 * 288, 4, 100, 6)
                .everyMinutes(5)
                .add(0, 4 * 288, (t, k) -> 30 * Math.sin(t * Math.PI / 144));

        Outlook outlook = forecast(feed.slabs(), 288);

        // The mean of the four days at each time would be off by 2.4 on average.
        assertThat(IntStream.range(0, 4 * 288)
                        .mapToDouble(n ->
                                Math.abs(outlook.expected().get(n / 4).cells().get(n % 4)
                                        - 100
                                        - 30 * Math.sin((n >> 2) * Math.PI / 144)))
                        .average()
                        .orElseThrow())
                .isLessThan(1.8);
    }

    @Test
    void aPeakOnTheLastDayOfEachMonthIsForecastForTheEndOfAShortMonth() {
        int days = (int) LocalDate.of(1972, 2, 1).toEpochDay();
        Feed feed = Feed.noise(7, days, 1, 100, 1)
                .everyMinutes(1440)
                .add(0, days, (t, k) -> LocalDate.ofEpochDay(t + 1).getDayOfMonth() == 1 ? 40 : 0);

        List<Slab> february = forecast(feed.slabs(), 31).expected();

        assertThat(IntStream.range(0, 31)
                        .filter(day -> february.get(day).cells().get(0) > 120))
                .containsExactly(28);
    }

    @Test
    void listedCellsAreForecastUnderAllTheNamesThatTheyHaveHad() {
        List<Slab> slabs = IntStream.range(0, 200)
                .mapToObj(t -> (t % 2 == 0
                                ? Slab.named(List.of(List.of("b", "a")), new double[] {20, 10})
                                : Slab.named(List.of(List.of("b")), new double[] {20}))
                        .withTime(t * Feed.HOUR))
                .toList();

        Slab next = forecast(slabs, 4).expected().get(0);

        assertThat(next.names()).containsExactly(List.of("a", "b"));
        assertThat(next.toArray()).containsExactly(new double[] {10, 20}, within(0.5));
    }

    @Test
    void aDailyPeakKeepsItsLocalTimeWhenTheClocksChange() {
        ZoneId berlin = ZoneId.of("Europe/Berlin");
        for (String newest : List.of("2026-03-28T11:00:00Z", "2026-10-24T11:00:00Z", "2026-03-30T11:00:00Z")) {
            Forecaster forecaster = new Forecaster(Feed.settings("time-zone=" + berlin));
            SplittableRandom random = new SplittableRandom(1);
            for (int back = 500; back >= 0; back--) {
                Instant time = Instant.parse(newest).minusSeconds(3600L * back);
                double value = 100
                        + random.nextGaussian()
                        + 40 * Math.cos((time.atZone(berlin).getHour() - 9) * Math.PI / 12);
                forecaster.add(Slab.dense(Shape.of(1), new double[] {value}).withTime(time.toEpochMilli()));
            }

            Outlook outlook = forecaster.forecast(48);

            assertThat(Stream.concat(outlook.past().stream(), outlook.expected().stream()))
                    .allSatisfy(slab -> {
                        int hour = Instant.ofEpochMilli(slab.time().orElseThrow())
                                .atZone(berlin)
                                .getHour();
                        assertThat(slab.cells().get(0))
                                .as("%s, at %d", newest, hour)
                                .isCloseTo(100 + 40 * Math.cos((hour - 9) * Math.PI / 12), within(4.5));
                    });
        }
    }

    private static Outlook forecast(List<Slab> slabs, int horizon) {
        Forecaster forecaster = new Forecaster(Feed.settings());
        slabs.forEach(forecaster::add);
        return forecaster.forecast(horizon);
    }
}
