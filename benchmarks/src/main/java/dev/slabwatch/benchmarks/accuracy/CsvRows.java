package dev.slabwatch.benchmarks.accuracy;

import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/** Reads the small CSV files that describe a data set. */
public final class CsvRows {
    private CsvRows() {}

    /** Returns each row's cells by their column's name. */
    public static List<Map<String, String>> read(Path file) {
        try (Reader text = Files.newBufferedReader(file);
                MappingIterator<Map<String, String>> rows = new CsvMapper()
                        .readerForMapOf(String.class)
                        .with(CsvSchema.emptySchema().withHeader())
                        .readValues(text)) {
            return rows.readAll();
        } catch (IOException e) {
            throw Failure.unreadable(file, e);
        }
    }

    /** Returns the numbers in a row's {@code cells} column, which are separated by spaces. */
    static BitSet cells(Map<String, String> row) {
        BitSet cells = new BitSet();
        Arrays.stream(row.getOrDefault("cells", "").split(" "))
                .filter(cell -> !cell.isEmpty())
                .forEach(cell -> cells.set(Integer.parseUnsignedInt(cell)));
        return cells;
    }
}
