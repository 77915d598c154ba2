package dev.slabwatch.app.internal.input.files.sort;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeSortTest {
    /** The smallest size makes more runs than are merged at once, and the largest none. */
    @ParameterizedTest
    @ValueSource(ints = {500, 50_000, 5_000_000})
    void everyRowComesBackInOrderOfTimeAndThenOfBytes(int runBytes) throws IOException {
        List<Integer> rows = new ArrayList<>(IntStream.range(0, 3000).boxed().toList());
        Collections.shuffle(rows, new Random(1));
        try (TimeSort sort = new TimeSort(runBytes)) {
            for (int row : rows) {
                sort.add(row / 500 - 3, ByteBuffer.allocate(4).putInt(row).array());
            }
            for (int row = 0; row < rows.size(); row++) {
                TimeSort.Timed next = sort.next().orElseThrow();
                assertThat(next.time()).isEqualTo(row / 500 - 3);
                assertThat(next.content().getInt()).isEqualTo(row);
            }
            assertThat(sort.next()).isEmpty();
        }
    }
}
