package dev.slabwatch.app.internal.service.topology;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.schemas.VerdictRecord;
import java.util.HexFormat;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;

class RoutedEventTest {
    /**
     * Format 1 of the header: partition 3, offset 9, timestamp 5, topic "t" and key "k". Later releases must read it.
     */
    private static final String STORED =
            "01" + "00000003" + "0000000000000009" + "0000000000000005" + "0000000174" + "000000016b";

    @Test
    void anEventKeepsItsKeyHeadersAndPlaceThroughTheRepartitionTopic() {
        Record<byte[], byte[]> sent =
                new Record<>(new byte[] {'k'}, new byte[] {'v'}, 5, new RecordHeaders().add("own", null));

        Record<byte[], byte[]> routed = new RoutedEvent(sent, new VerdictRecord.Source("t", 3, 9)).under("stream");
        RoutedEvent read = RoutedEvent.of(routed.withTimestamp(77)).orElseThrow();

        assertThat(HexFormat.of()
                        .formatHex(
                                routed.headers().lastHeader("slabwatch-origin").value()))
                .isEqualTo(STORED);
        assertThat(read.origin()).hasToString("t-3@9");
        assertThat(read.record()).usingRecursiveComparison().isEqualTo(sent);
        assertThat(RoutedEvent.of(sent)).isEmpty();
    }
}
