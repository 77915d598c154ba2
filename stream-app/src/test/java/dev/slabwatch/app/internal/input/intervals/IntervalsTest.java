package dev.slabwatch.app.internal.input.intervals;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.app.internal.config.Aggregate;
import dev.slabwatch.app.internal.config.Interval;
import dev.slabwatch.app.internal.config.MeasureList;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.schemas.SlabCodec;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntervalsTest {
    @ParameterizedTest
    @CsvSource({
        "10s, UTC,               1969-12-31T23:59:59Z, 1969-12-31T23:59:50Z, 1970-01-01T00:00:00Z",
        "1h,  Asia/Kolkata,      2026-05-01T10:00:00Z, 2026-05-01T09:30:00Z, 2026-05-01T10:30:00Z",
        "1h,  Europe/Paris,      2026-10-25T01:30:00Z, 2026-10-25T01:00:00Z, 2026-10-25T02:00:00Z",
        "1d,  Europe/Paris,      2026-03-29T12:00:00Z, 2026-03-28T23:00:00Z, 2026-03-29T22:00:00Z",
        "1d,  Europe/Paris,      2026-10-25T22:30:00Z, 2026-10-24T22:00:00Z, 2026-10-25T23:00:00Z",
        "1d,  America/Sao_Paulo, 2018-11-04T12:00:00Z, 2018-11-04T03:00:00Z, 2018-11-05T02:00:00Z",
        "1w,  UTC,               2026-05-03T23:00:00Z, 2026-04-27T00:00:00Z, 2026-05-04T00:00:00Z",
        "1mo, America/New_York,  1968-03-01T04:00:00Z, 1968-02-01T05:00:00Z, 1968-03-01T05:00:00Z",
        "3mo, UTC,               2026-06-30T23:59:59Z, 2026-04-01T00:00:00Z, 2026-07-01T00:00:00Z",
        "1y,  UTC,               1900-01-01T00:00:00Z, 1900-01-01T00:00:00Z, 1901-01-01T00:00:00Z"
    })
    void aTimeFallsInTheIntervalThatItsZonesClocksShow(
            String text, ZoneId zone, Instant time, Instant start, Instant end) {
        Interval interval = Interval.parse(text, zone);
        long number = interval.number(time.toEpochMilli());
        assertThat(Instant.ofEpochMilli(interval.start(number))).isEqualTo(start);
        assertThat(Instant.ofEpochMilli(interval.start(number + 1))).isEqualTo(end);
    }

    @Test
    void aSumDoesNotDependOnTheOrderOfItsValues() {
        for (List<Double> values : List.of(List.of(1e20, 0.1, 0.2, -1e20), List.of(1e20, -1e20, 0.2, 0.1))) {
            Tally tally = new Tally(1, MeasureList.of(Aggregate.SUM, "v"));
            values.forEach(value -> tally.cell(List.of("a")).add(List.of(OptionalDouble.of(value)), 0));
            assertThat(tally.slab(0).toArray()).containsExactly(0.3);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "SUM   | [['a','x',-6],['b','y',0]]",
                "COUNT | [['a','x',2],['b','y',1]]",
                "MEAN  | [[-3,null],[null,0]]",
                "MAX   | [[-2,null],[null,0]]",
                "MIN   | [[-4,null],[null,0]]",
                "LAST  | [[-2,null],[null,0]]"
            })
    void aCellWithNoEventIsZeroOnlyInSumsAndCounts(Aggregate aggregate, String cells) {
        Tally tally = new Tally(2, MeasureList.of(aggregate, "v"));
        tally.cell(List.of("b", "y")).add(List.of(OptionalDouble.of(0)), 0);
        tally.cell(List.of("a", "x")).add(List.of(OptionalDouble.of(-4)), 0);
        tally.cell(List.of("a", "x")).add(List.of(OptionalDouble.of(-2)), 0);
        assertThat(new String(SlabCodec.toJson(tally.slab(0)), UTF_8)).contains(cells.replace('\'', '"'));

        Detector detector = new Detector(DetectorSettings.defaults());
        detector.judge(tally.slab(0));
        assertThat(detector.judge(new Tally(2, MeasureList.of(aggregate, "v")).slab(1))
                        .seq())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 400})
    void aCellWithNoEventIsMissingFromAMeanHoweverManyCellsThereAre(int cells) {
        Tally tally = new Tally(2, MeasureList.of(Aggregate.MEAN, "v"));
        IntStream.range(0, cells)
                .forEach(n -> tally.cell(List.of("a" + n, "b" + n)).add(List.of(OptionalDouble.of(5)), 0));
        SlabCodec codec = new SlabCodec(1000);
        for (byte[] record : List.of(SlabCodec.toJson(tally.slab(0)), SlabCodec.toProtobuf(tally.slab(0)))) {
            assertThat(codec.decode(record).cells().get(1)).isNaN();
        }
    }

    @Test
    void whereThereIsNoRoomForAllTheValuesThatStandTheOldestLeave() {
        Tally tally = new Tally(1, MeasureList.of(Aggregate.LAST, "v"));
        tally.cell(List.of("new")).add(List.of(OptionalDouble.of(1)), 30);
        Tally earlier = new Tally(1, MeasureList.of(Aggregate.LAST, "v"));
        earlier.cell(List.of("old")).add(List.of(OptionalDouble.of(2)), 20);
        earlier.cell(List.of("oldest")).add(List.of(OptionalDouble.of(3)), 10);
        tally.carryOver(earlier.standing(), Interval.parse("1s", ZoneOffset.UTC), 0, 2, names -> true);
        assertThat(tally.slab(0).names()).containsExactly(List.of("new", "old"));
    }

    @Test
    void aPercentileIsWithinAPerCentWhateverTheOrderAndHoweverOftenItIsStored() {
        MeasureList measures = MeasureList.parse("p1(v),p50(v),p99.9(v)");
        Random random = new Random(1);
        List<Double> values = new ArrayList<>(
                random.doubles(1001).map(u -> Math.exp(12 * u) - 10).boxed().toList());
        Set<List<Double>> results = new HashSet<>();
        for (boolean stored : List.of(false, true)) {
            Collections.shuffle(values, random);
            CellTotals cell = new CellTotals(measures);
            for (double value : values) {
                cell.add(Collections.nCopies(3, OptionalDouble.of(value)), 0);
                cell = stored ? CellTotals.read(measures, ByteBuffer.wrap(cell.toBytes())) : cell;
            }
            results.add(List.of(cell.value(0), cell.value(1), cell.value(2)));
        }
        Collections.sort(values);
        assertThat(results).singleElement().satisfies(found -> {
            for (int n = 0; n < 3; n++) {
                double truth = values.get(List.of(10, 500, 999).get(n));
                assertThat(found.get(n)).isCloseTo(truth, within(0.0101 * Math.abs(truth)));
            }
        });
    }

    @Test
    void aCellIsListedForItsZerosOnlyForAThousandIntervals() {
        MeasureList measures = MeasureList.parse("count,max(v)");
        Tally earlier = new Tally(1, measures);
        earlier.cell(List.of("a")).add(List.of(OptionalDouble.of(1), OptionalDouble.of(5)), 0);
        for (int number : List.of(1000, 1001)) {
            Tally tally = new Tally(1, measures);
            tally.carryOver(earlier.standing(), Interval.parse("1s", ZoneOffset.UTC), number, 10, names -> true);
            assertThat(tally.cells()).isEqualTo(number == 1000 ? 2 : 0);
        }
    }
}
