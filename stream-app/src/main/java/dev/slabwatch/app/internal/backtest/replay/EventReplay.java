package dev.slabwatch.app.internal.backtest.replay;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.input.events.Assembler;
import dev.slabwatch.app.internal.input.events.Closing;
import dev.slabwatch.app.internal.input.events.EventDecoder;
import dev.slabwatch.app.internal.input.files.source.Notes;
import java.io.IOException;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Sums one partition's events into slabs as the service did, for streams that the records' keys name. */
final class EventReplay {
    private final Assembler assembler;
    private final ClosingLog.Cursor closings;
    private final ReplayedSlabs slabs;

    EventReplay(
            Config config, int maxSlabBytes, EventDecoder decoder, ClosingLog.Cursor closings, ReplayedSlabs slabs) {
        this.closings = closings;
        this.slabs = slabs;
        assembler = new Assembler(config, maxSlabBytes, decoder, new HeapStore(), slabs);
    }

    void accept(ConsumerRecord<byte[], byte[]> record) throws IOException {
        applyClosings(record.offset());
        slabs.route(record, (stream, event) -> assembler.accept(stream, event, event.timestamp()), assembler::forget);
    }

    /**
     * Closes what is open at the end: first what the wall clock would, and then the intervals that are still running.
     */
    void finish(long endOffset, long now, Notes notes) throws IOException {
        applyClosings(endOffset);
        for (String stream : assembler.streams().stream().sorted().toList()) {
            assembler.close(stream, new Closing(endOffset - 1, now, false));
            slabs.closeUnfinished(
                    () -> assembler.close(stream, new Closing(endOffset - 1, ReplayedSlabs.END_OF_TIME, false)), notes);
        }
    }

    private void applyClosings(long beforeOffset) throws IOException {
        closings.before(beforeOffset, entry -> assembler.close(entry.stream(), entry.closing()));
    }
}
