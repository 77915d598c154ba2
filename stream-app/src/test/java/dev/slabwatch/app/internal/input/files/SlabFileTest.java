package dev.slabwatch.app.internal.input.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.spelling.Spelling;
import dev.slabwatch.app.internal.input.files.table.Columns;
import dev.slabwatch.model.data.Slab;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlabFileTest {
    @TempDir
    Path folder;

    /** The last case is larger than the block in which Fortran order is read. */
    @ParameterizedTest
    @CsvSource({"false, 5", "true, 5", "true, 2200"})
    void aNumpyFileIsCutAlongItsFirstAxis(boolean fortran, int steps) throws IOException {
        int rows = 40;
        int columns = 50;
        ByteBuffer data = ByteBuffer.allocate(4 * steps * rows * columns);
        for (int value = 0; value < steps * rows * columns; value++) {
            int step = value / (rows * columns);
            int row = value / columns % rows;
            data.putInt(4 * (fortran ? (value % columns * rows + row) * steps + step : value), value);
        }
        List<FileEntry> entries = read(npy(fortran, steps + ", 40, 50", data.array()), Optional.empty());
        assertThat(entries.stream()
                        .flatMapToDouble(entry -> Arrays.stream(slab(entry).toArray()))
                        .toArray())
                .isEqualTo(IntStream.range(0, steps * rows * columns)
                        .asDoubleStream()
                        .toArray());
    }

    @Test
    void aNumpyFileThatEndsEarlyIsRefusedAtOnce() throws IOException {
        Path file = npy(false, "3, 2", new byte[20]);
        assertThatThrownBy(() -> read(file, Optional.empty())).hasMessageContainingAll("slabs.npy", "cut short");
    }

    @Test
    void badLinesAreReportedByNumberAndTheRestAreRead() throws IOException {
        Path file = Files.writeString(
                folder.resolve("slabs.jsonl"),
                "{\"values\": [1]}\r\n\r\nnonsense\n" + "x".repeat(100_000) + "\n{\"values\": [2]}");
        List<FileEntry> entries = read(file, Optional.empty());
        assertThat(entries)
                .extracting(entry -> entry.place().replace(file + ", ", "") + " "
                        + (entry instanceof FileEntry.Bad bad
                                ? bad.refusal().kind()
                                : slab(entry).cells().get(0)))
                .containsExactly("line 1 1.0", "line 3 MALFORMED", "line 4 OVER_LIMIT", "line 5 2.0");
    }

    @Test
    void aTimetableTimesOnlySlabsThatHaveNoTime() throws IOException {
        Path file = Files.writeString(
                folder.resolve("slabs.jsonl"),
                "{\"values\": [1]}\n{\"values\": [1], \"time\": 0}\n{\"values\": [1]}\n");
        assertThat(read(
                        file,
                        Optional.of(new ReadOptions.Timing(
                                Optional.of("2026-01-31"), Optional.of("1mo"), Optional.empty(), Optional.empty()))))
                .extracting(entry ->
                        Instant.ofEpochMilli(slab(entry).time().orElseThrow()).toString())
                .containsExactly("2026-01-31T00:00:00Z", "1970-01-01T00:00:00Z", "2026-03-31T00:00:00Z");
    }

    @Test
    void imagesComeInNaturalOrderAsTheirOwnBytes() throws IOException {
        for (String name : List.of("f10.png", "f2.PNG", "f001.png", "._f3.png", "notes.txt")) {
            ImageIO.write(
                    new BufferedImage(2, 2, BufferedImage.TYPE_BYTE_GRAY),
                    "png",
                    folder.resolve(name).toFile());
        }
        List<FileEntry> entries = read(folder, Optional.empty());
        assertThat(entries)
                .extracting(entry -> Path.of(entry.place()).getFileName().toString())
                .containsExactly("f001.png", "f2.PNG", "f10.png");
        assertThat(entries.get(0).original().orElseThrow()).isEqualTo(Files.readAllBytes(folder.resolve("f001.png")));
    }

    private Path npy(boolean fortran, String shape, byte[] data) throws IOException {
        String header =
                "{'descr': '>i4', 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': (" + shape + ")}";
        return Files.writeString(
                folder.resolve("slabs.npy"),
                "\u0093NUMPY\1\0" + (char) header.length() + "\0" + header + new String(data, ISO_8859_1),
                ISO_8859_1);
    }

    private static List<FileEntry> read(Path path, Optional<ReadOptions.Timing> timing) {
        ReadOptions options = new ReadOptions(
                Optional.empty(),
                timing.orElse(ReadOptions.Timing.UNSTATED),
                Columns.UNSTATED,
                Spelling.UNSTATED,
                Optional.empty());
        try (SlabFile file = new SlabFile(path, options, Samples.config("max-record-bytes=70000"), note -> {})) {
            return Stream.generate(file::next)
                    .takeWhile(Optional::isPresent)
                    .map(Optional::get)
                    .toList();
        }
    }

    private static Slab slab(FileEntry entry) {
        return ((FileEntry.Good) entry).slab();
    }
}
