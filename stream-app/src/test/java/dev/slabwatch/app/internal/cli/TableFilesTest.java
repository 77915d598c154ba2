package dev.slabwatch.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableFilesTest {
    private static final String LONG = "--time time --axes from,to --value n --every 1d";
    private static final String CLEAN = """
            time,from,to,n
            2026-01-13 10:00:00,Zürich,web,1234.5
            2026-01-11 23:30:00,web,Zürich,2
            2026-01-13 14:00:00,Zürich,web,-0.5
            """;
    private static final List<String> SLABS = List.of(
            "2026-01-11T00:00:00Z [[web], [Zürich]] [2.0]",
            "2026-01-12T00:00:00Z [[], []] []",
            "2026-01-13T00:00:00Z [[Zürich], [web]] [1234.0]");

    @TempDir
    Path folder;

    static Stream<Arguments> savedFiles() {
        String date = "2026-01-(\\d\\d)";
        return Stream.of(
                Arguments.of(CLEAN, "UTF-8"),
                Arguments.of("\ufeff" + CLEAN.replace("\n", "\r\n"), "UTF-8"),
                Arguments.of("\ufeff" + CLEAN.replace(',', '\t'), "UTF-16LE"),
                Arguments.of(CLEAN, "UTF-16BE"),
                Arguments.of(CLEAN.replace('\n', '\r'), "windows-1252"),
                Arguments.of(CLEAN.replaceFirst("ü", "u\u0308").replace(",", " , "), "UTF-8"),
                Arguments.of(
                        "sep=;\n" + CLEAN.replace(',', ';').replace('.', ',').replace("1234", "1.234"), "UTF-8"),
                Arguments.of("Calls, by day\nfrom,2026\n\n" + CLEAN.replace("\n", ",\n,,,\n \n"), "UTF-8"),
                Arguments.of(CLEAN.replace("time,from", "\"TIME \",From").replace("1234.5", "\"1,234.5\""), "UTF-8"),
                Arguments.of(CLEAN.replaceAll(date, "$1/01/2026"), "UTF-8"),
                Arguments.of(CLEAN.replaceAll(date, "1/$1/26"), "UTF-8"),
                Arguments.of(CLEAN.replaceAll(date, "$1 Jan 2026") + "13 Jan 2026,a,b,NA\n", "UTF-8"));
    }

    @ParameterizedTest
    @MethodSource("savedFiles")
    void aFileAsPeopleSaveItGivesTheSlabsOfACleanOne(String text, String encoding) throws IOException {
        Reading reading = Reading.of(Files.writeString(folder.resolve("t.csv"), text, Charset.forName(encoding)), LONG);
        assertThat(reading.text()).isEqualTo(SLABS);
        assertThat(reading.bad()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"sum, 1234", "count, 2", "mean, 617", "max, 1234.5", "min, -0.5"})
    void aCellsRowsAreAggregated(String how, double value) throws IOException {
        assertThat(read(CLEAN, LONG + " --aggregate " + how).slabs().get(2).toArray())
                .containsExactly(value);
    }

    @Test
    void severalMeasuresComeFromTheRowsThatAreWanted() throws IOException {
        String rows = """
                t;service;status;took;path
                2026-01-11;web;200;1,5 s;/
                2026-01-11;web;503;500 ms;/
                2026-01-11;web;200;9 s;/health
                2026-01-11;pay;n/a;;/
                2026-01-12;pay;200;250 ms;/
                """;
        Reading reading = read(
                rows,
                "--time t --axes service --every 1d --measures count,count(status>=500),mean(took) --where path!='/health'");

        String names = " [[pay, web], [count, count(status>=500), mean(took)]] ";
        assertThat(reading.text())
                .containsExactly(
                        "2026-01-11T00:00:00Z" + names + "[1.0, 0.0, NaN, 2.0, 1.0, 1.0]",
                        "2026-01-12T00:00:00Z" + names + "[1.0, 0.0, 0.25, 0.0, 0.0, NaN]");
        assertThat(reading.slabs().get(0).legend())
                .isEqualTo(new Legend(List.of("service", "measure"), Map.of(), List.of("", "", "s")));
        assertThat(read(rows, "--time t --every 1d --measures count").text())
                .contains("2026-01-11T00:00:00Z [[count]] [4.0]");
        assertThatThrownBy(() -> read(rows, "--time t --every 1d --measures p95(latency)"))
                .hasMessageContaining("has no column \"latency\"");
    }

    @Test
    void daysAndTimesWithNoZoneAreThoseOfTheTimeZone() throws IOException {
        assertThat(read(
                                "t,a\n2026-01-11 23:30,x\n2026-01-11T23:30Z,y\n",
                                "--time t --axes a --every 1d",
                                "time-zone=Europe/Paris")
                        .text())
                .containsExactly("2026-01-10T23:00:00Z [[x]] [1.0]", "2026-01-11T23:00:00Z [[y]] [1.0]");
    }

    @Test
    void aGapIsFilledUpToMaxGapAndNoFurther() throws IOException {
        assertThat(read(CLEAN, LONG, "max-gap=1").slabs()).hasSize(3);
        assertThat(read(CLEAN, LONG, "max-gap=0").slabs()).hasSize(2);
        assertThat(read(CLEAN + "2099-01-01,a,b,1\n", LONG).log())
                .contains("1 row dated 2099-01-01", "--until 2099-01-01");
    }

    @Test
    void aBacktestThatJudgesNothingEndsWithTheCauseAlone() throws IOException {
        Path file =
                Files.writeString(folder.resolve("t.csv"), "time,from,to,n\n" + "2026-01-01,a,b,many\n".repeat(200));
        Outcome outcome = Outcome.of((Object[]) ("backtest " + file + " --out " + folder + " " + LONG).split(" "));
        assertThat(outcome.log())
                .contains("no slab could be judged: 200 bad records, the first at", "line 2", "is not a number")
                .doesNotContain("skipped");
    }

    @Test
    void aBacktestSaysWhatBecameOfMisdatedRowsAndSinceLeavesThemOut() throws IOException {
        Path file = Files.writeString(folder.resolve("t.csv"), CLEAN + "1979-12-31,a,b,1\n".repeat(2) + "soon,a,b,1\n");
        Outcome outcome = Outcome.of((Object[]) ("backtest " + file + " --out " + folder + " " + LONG).split(" "));
        JsonNode summary =
                new ObjectMapper().readTree(folder.resolve("summary.json").toFile());

        assertThat(summary.at("/notes/0/message").asText())
                .contains("2 rows dated 1979-12-31 made 1 slab", "--since 2026-01-11");
        assertThat(outcome.log()).contains(summary.at("/notes/0/message").asText());
        assertThat(summary.get("slabs").asInt()).isEqualTo(4);
        assertThat(summary.get("refused").asInt()).isOne();
        Reading cured = Reading.of(file, LONG + " --since 2026-01-11 --until 2026-01-13");
        assertThat(cured.text()).containsExactly(SLABS.get(0));
        assertThat(cured.log()).contains("--since left out 2 rows", "--until left out 2 rows");
    }

    @Test
    void badRowsAreReportedWithLineAndColumnAndTheRestAreRead() throws IOException {
        Reading reading = read(
                CLEAN + "\nTotal,\"a\nb\",,9\n2026-01-11,,b,1\n2026-01-11,a,b,many\n2026-01-11,a\n2026-01-11,a,b,inf",
                LONG);
        assertThat(reading.text()).isEqualTo(SLABS);
        assertThat(reading.bad())
                .extracting(bad -> bad.substring(0, bad.indexOf(':')))
                .containsExactly(
                        "t.csv, line 6, column 1 (\"time\")",
                        "t.csv, line 8, column 2 (\"from\")",
                        "t.csv, line 9, column 4 (\"n\")",
                        "t.csv, line 10, column 3 (\"to\")",
                        "t.csv, line 11, column 4 (\"n\")");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t,a~01/02/2026,1   | --time t | --date-order | --date-order mdy | 2026-01-02T00:00:00Z [[a]] [1.0]
            t,a~46023.5,1      | --time t | --time-unit  | --time-unit excel | 2026-01-01T12:00:00Z [[a]] [1.0]
            a;b~1.234;2        | ''       | --decimal    | --decimal comma  | [[a, b]] [1234.0, 2.0]
            a,b~"1,234",2      | ''       | --decimal    | --decimal point  | [[a, b]] [1234.0, 2.0]
            host,a~web,1       | ''       | --ignore host | --ignore HOST   | [[a]] [1.0]
            ,a~0,5             | ''       | --ignore 1   | --ignore 1       | [[a]] [5.0]
            a,a~1,2            | ''       | --ignore 2   | --ignore 2       | [[a]] [1.0]
            Нери,b~1,2         | ''       | --encoding   | --encoding cp1251 | [[Нери, b]] [1.0, 2.0]
            """)
    void whatIsAmbiguousNamesTheFlagThatSettlesIt(String text, String flags, String named, String cure, String slab)
            throws IOException {
        Path file = Files.writeString(folder.resolve("t.csv"), text.replace('~', '\n'), Charset.forName("cp1251"));
        assertThatThrownBy(() -> Reading.of(file, flags))
                .isInstanceOf(Failure.class)
                .hasMessageContainingAll("t.csv", named);
        assertThat(Reading.of(file, flags + " " + cure).text()).containsExactly(slab);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            48.9%      | 100%        | 48.9      | 100
            46.0 ms    | 1.2 s       | 0.046     | 1.2
            870 µs     | 1.5 min     | 0.00087   | 90
            512 MiB    | 1.5 GiB     | 536870912 | 1610612736
            900 B/s    | 1.1 kB/s    | 900       | 1100
            980        | 3.4 K       | 980       | 3400
            1.1 Mil    | 2 Bil       | 1100000   | 2000000000
            12 req/s   | 1.2K req/s  | 12        | 1200
            0          | 3 pods      | 0         | 3
            -4.5 °C    | 21°C        | -4.5      | 21
            $980       | $1.2K       | 980       | 1200
            1,5 kW     | 800 W       | 1500      | 800
            """)
    void aDashboardsCellsAreBroughtToOneUnit(String first, String second, double one, double other) throws IOException {
        Reading reading = read("Time;p95\n2026-01-01 10:00:00;" + first + "\n2026-01-01 10:01:00;" + second + "\n", "");
        assertThat(reading.slabs()).extracting(slab -> slab.cells().get(0)).containsExactly(one, other);
    }

    @Test
    void unitsAreReadInAValueColumnAndOneStrayUnitIsOnlyABadRow() throws IOException {
        assertThat(read("t,a,v\n2026-01-01,web,500 ms\n2026-01-01,web,2 s\n", "--time t --axes a --value v --every 1d")
                        .text())
                .containsExactly("2026-01-01T00:00:00Z [[web]] [2.5]");
        Reading stray = read("a\n1\n2 kg\n3\n", "");
        assertThat(stray.text()).containsExactly("[[a]] [1.0]", "[[a]] [3.0]");
        assertThat(stray.bad()).singleElement().asString().contains("line 3", "is not a number");
    }

    @Test
    void aHeaderOfPercentilesIsNotTakenForData() throws IOException {
        assertThat(read("50%,95%\n10 ms,2 s\n", "").text()).containsExactly("[[50%, 95%]] [0.01, 2.0]");
    }

    @Test
    void unitsThatConflictAreNamedWithTheirColumn() {
        assertThatThrownBy(() -> read("load,size\n1,5 MiB\n2,6 MiB\n3,46 ms\n", ""))
                .isInstanceOf(Failure.class)
                .hasMessageContainingAll("column 2 (\"size\")", "\"5 MiB\"", "\"46 ms\"", "different units");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,when~2,2026-01-02~1,2026-01-01", "Time,a~1767312000000,2~1767225600000,1"})
    void aColumnThatIsPlainlyTheTimeIsUsedAndNoted(String text) throws IOException {
        Reading reading = read(text.replace('~', '\n'), "--until 2026-02-01");
        assertThat(reading.text())
                .containsExactly("2026-01-01T00:00:00Z [[a]] [1.0]", "2026-01-02T00:00:00Z [[a]] [2.0]");
        assertThat(reading.log()).contains("is taken for the time").containsOnlyOnce("--until left out");
    }

    @Test
    void aTimeColumnOfOtherNumbersIsNotTakenForDataInSilence() throws IOException {
        assertThat(read("Time,a\n46146.5,1\n46146.6,2\n", "").log()).contains("(\"Time\") is read as data");
    }

    @Test
    void anotherColumnOfTextIsBlamedRatherThanTheTime() {
        assertThatThrownBy(() -> read("when,site,a\n2026-01-01,north,1\n2026-01-02,south,2\n", ""))
                .hasMessageContainingAll("(\"site\")", "is in a column of text");
    }

    @Test
    void evidenceInTheLastRowSettlesTheFirst() throws IOException {
        Reading reading = read("t;a\n" + "01/02/2026;1.234\n".repeat(500) + "13/02/2026;0,5\n", "--time t");
        assertThat(reading.text()).startsWith("2026-02-01T00:00:00Z [[a]] [1234.0]");
    }

    @Test
    void enoughTextShowsItsCodePage() throws IOException {
        String names =
                "Москва,Новосибирск,Екатеринбург,Казань,Челябинск,Самара,Ростов,Красноярск,Воронеж,Волгоград,Краснодар,Саратов,Тюмень";
        Reading reading = Reading.of(
                Files.writeString(folder.resolve("t.csv"), names + "\n" + "1,".repeat(13), Charset.forName("cp1251")),
                "");
        assertThat(reading.slabs().get(0).names().get(0)).containsExactly(names.split(","));
        assertThat(reading.log()).contains("windows-1251", "--encoding");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t,a,b~1,2,3                  | --time when | its columns are "t", "a", "b"
            a,b~1,2~3,"4~5,6             | --ignore b  | line 3: a quote is left open
            t,a~13/1/2026,1~1/13/2026,1  | --time t    | has the month first
            t,a~2026-01-01,1             | --time t --axes a | needs --every
            t,a~2026-01-01,1             | --time t --every 1d | needs --axes
            a,b~1,2                      | --since 2026-01-01 | has no time
            a,b~1,2                      | --frame-length 9 | is for WAV
            a,b                          | --ignore b  | holds no slabs
            code,a~4xx,1~5xx,2           | --since 2026 | is in a column of text
            """)
    void whatCannotBeReadSaysWhy(String text, String flags, String message) {
        assertThatThrownBy(() -> read(text.replace('~', '\n'), flags))
                .isInstanceOf(Failure.class)
                .hasMessageContaining(message);
    }

    @Test
    void aRowOfDashesIsReportedRatherThanTakenForMissingValues() throws IOException {
        Reading reading = read("a,b\n-,-\n1,-\n", "");
        assertThat(reading.text()).containsExactly("[[a, b]] [1.0, NaN]");
        assertThat(reading.bad()).singleElement().asString().contains("line 2", "dashes");
    }

    @Test
    void namesThatDifferInCaseAreNotedOrFolded() throws IOException {
        String text = "t,a\n2026-01-01,Web\n2026-01-01,web\n";
        assertThat(read(text, "--time t --axes a --every 1d").log()).contains("--fold-case");
        assertThat(read(text, "--time t --axes a --every 1d --fold-case").text())
                .containsExactly("2026-01-01T00:00:00Z [[web]] [2.0]");
    }

    @Test
    void wideRowsAreSortedByTimeAndOtherwiseKeepTheirOrder() throws IOException {
        String text = "Readings\n\nt,a,b\n2026-01-02,1,NA\n2026-01-01,,4\n";
        assertThat(read(text, "--time t").text())
                .containsExactly(
                        "2026-01-01T00:00:00Z [[a, b]] [NaN, 4.0]", "2026-01-02T00:00:00Z [[a, b]] [1.0, NaN]");
        assertThat(read(text, "--ignore t").text()).containsExactly("[[a, b]] [1.0, NaN]", "[[a, b]] [NaN, 4.0]");
        assertThat(read("1,5;2,5\n3;4\n", "").text()).containsExactly("[] [1.5, 2.5]", "[] [3.0, 4.0]");
        assertThat(read(
                                IntStream.range(0, 300)
                                        .mapToObj(n -> "2026-01-01," + n + "\n")
                                        .collect(Collectors.joining()),
                                "--time 1")
                        .slabs())
                .extracting(slab -> slab.cells().get(0))
                .hasSize(300)
                .isSorted();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            @,2~3,4               | []
            x,y~@,2~3,4           | [[0, 1], [x, y]]
            a,@,2~b,3,4           | [[a, b], [0, 1]]
            from,x,y~a,@,2~b,3,4  | [[a, b], [x, y]]
            ,7,8~5,@,2~6,3,4      | [[5, 6], [7, 8]]
            """)
    void aFolderHasAMatrixAFileInNaturalOrder(String text, String names) throws IOException {
        for (String number : List.of("10", "2")) {
            Files.writeString(
                    folder.resolve("m" + number + ".csv"),
                    text.replace('~', '\n').replace("@", number));
        }
        Files.writeString(
                folder.resolve("m3.csv"),
                text.replace('~', '\n').replace("@", "1").replace("4", "four"));
        Files.writeString(folder.resolve("README.txt"), "notes");
        Reading reading = Reading.of(folder, "");
        assertThat(reading.text()).containsExactly(names + " [2.0, 2.0, 3.0, 4.0]", names + " [10.0, 2.0, 3.0, 4.0]");
        assertThat(reading.bad()).singleElement().asString().contains("m3.csv, line", "column", "\"four\"");
        assertThat(reading.log()).contains("README.txt");
    }

    @Test
    void aLongGapInAWarmStreamBeginsWithEmptySlabs() throws IOException {
        String rows = IntStream.concat(IntStream.rangeClosed(1, 8), IntStream.of(20))
                .mapToObj(day -> "2026-01-%02d,a,b,1\n".formatted(day))
                .collect(Collectors.joining("", "time,from,to,n\n", ""));
        Reading warm = read(rows, LONG, "max-gap=3", "warm-up=8");
        assertThat(warm.text().subList(8, 12))
                .containsExactly(
                        "2026-01-09T00:00:00Z [[], []] []",
                        "2026-01-10T00:00:00Z [[], []] []",
                        "2026-01-11T00:00:00Z [[], []] []",
                        "2026-01-20T00:00:00Z [[a], [b]] [1.0]");
        assertThat(warm.log()).contains("after 11 empty intervals", "the rest of the gap makes no slabs");
        assertThat(read(rows, LONG, "max-gap=3", "warm-up=9").slabs()).hasSize(9);
    }

    @Test
    void aLastIntervalIsPartialOnlyIfItsRowsEndEarlierThanUsual() throws IOException {
        IntFunction<String> hours = count -> IntStream.range(0, count)
                .mapToObj(hour -> Instant.ofEpochSecond(3600L * hour) + ",a,b,1\n")
                .collect(Collectors.joining("", "time,from,to,n\n", ""));
        Reading cut = read(hours.apply(57), LONG);
        assertThat(cut.slabs()).extracting(Slab::isPartial).containsExactly(false, false, true);
        assertThat(cut.log()).contains("the rows end at 1970-01-03T08:00:00Z");
        assertThat(read(hours.apply(72), LONG).slabs()).noneMatch(Slab::isPartial);
        assertThat(read(hours.apply(57), LONG.replace("1d", "1h")).slabs()).noneMatch(Slab::isPartial);
    }

    private Reading read(String text, String flags, String... settings) throws IOException {
        return Reading.of(Files.writeString(folder.resolve("t.csv"), text), flags, settings);
    }
}
