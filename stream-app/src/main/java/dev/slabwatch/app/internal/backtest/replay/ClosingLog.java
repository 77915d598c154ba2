package dev.slabwatch.app.internal.backtest.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.input.events.Closing;
import dev.slabwatch.app.internal.input.files.sort.TimeSort;
import dev.slabwatch.app.internal.input.files.source.ScratchFile;
import dev.slabwatch.app.internal.kafka.client.TopicReader;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * The closings that the service's wall clock made, gathered from its output and kept on disk in order of offset and
 * time.
 */
final class ClosingLog implements Closeable {
    /** A closing, and whose it is. */
    record Entry(String stream, Closing closing) {}

    /** One pass over the log. */
    final class Cursor {
        private final DataInputStream in = new DataInputStream(file.readFrom(0));
        private long left = count;
        private @Nullable Entry ahead;

        /** Hands over the closings that came before the record at this offset, and have not been handed over. */
        void before(long offset, Consumer<Entry> receiver) throws IOException {
            while (ahead != null || left > 0) {
                if (ahead == null) {
                    left--;
                    Closing closing = new Closing(in.readLong(), in.readLong(), in.readBoolean());
                    ahead = new Entry(new String(in.readNBytes(in.readInt()), UTF_8), closing);
                }
                if (ahead.closing().afterOffset() >= offset) {
                    return;
                }
                receiver.accept(ahead);
                ahead = null;
            }
        }
    }

    private final ScratchFile file = new ScratchFile();
    private long count;

    /** Reads the closings of the selected streams from the headers in these topics. Call it once. */
    void gather(TopicReader reader, List<String> topics, Selection selection) throws IOException {
        try (TimeSort sort = new TimeSort();
                DataOutputStream out = new DataOutputStream(file.append())) {
            for (String topic : topics) {
                for (TopicReader.Span span : reader.spans(topic)) {
                    reader.read(span, record -> {
                        Optional<Closing> closing = closingOf(record);
                        if (closing.isPresent() && selection.wants(record.key())) {
                            sort.add(closing.get().afterOffset(), bytes(closing.get(), record.key()));
                        }
                    });
                }
            }
            Optional<TimeSort.Timed> previous = Optional.empty();
            for (Optional<TimeSort.Timed> row = sort.next(); row.isPresent(); row = sort.next()) {
                if (!row.equals(previous)) {
                    out.writeLong(row.get().time());
                    out.write(row.get().content().array());
                    count++;
                }
                previous = row;
            }
        }
    }

    Cursor cursor() {
        return new Cursor();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    /** The time comes first, so that it settles the order of closings after one offset. */
    private static byte[] bytes(Closing closing, byte[] stream) {
        return ByteBuffer.allocate(Long.BYTES + 1 + Integer.BYTES + stream.length)
                .putLong(closing.now())
                .put((byte) (closing.live() ? 1 : 0))
                .putInt(stream.length)
                .put(stream)
                .array();
    }

    /** Anyone may write to these topics, so a header that is not a closing is passed over. */
    private static Optional<Closing> closingOf(ConsumerRecord<byte[], byte[]> record) {
        Header header = record.headers().lastHeader(Closing.HEADER);
        if (header == null || header.value() == null || record.key() == null) {
            return Optional.empty();
        }
        try {
            return Optional.of(Closing.parse(new String(header.value(), UTF_8)));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
