package dev.slabwatch.app.internal.service.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.input.events.Assembler;
import dev.slabwatch.app.internal.input.events.EventRecord;
import dev.slabwatch.app.internal.input.events.Output;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.service.state.Resumptions;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictRecord;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The part that both ways of summing events share. Slabs, dead letters and store writes all join the task's
 * transaction.
 */
abstract class SummingProcessor extends ResumingProcessor implements Output {
    final Config config;

    final int maxSlabBytes;

    SummingProcessor(String store, Config config, Surroundings around, Resumptions resumptions) {
        super(store, SlabTopology.EVENT_DEAD_LETTERS, around, resumptions);
        this.config = config;

        this.maxSlabBytes = Assembler.maxSlabBytes(config, around.slabBytes());
    }

    /** Returns the place in the events topic that a slab which closes now is reported under. */
    abstract VerdictRecord.Source closingPlace();

    /** Returns the record that an event of this stream came in. */
    abstract Record<byte[], byte[]> original(String stream, EventRecord event);

    @Override
    public void counted(String stream) {
        around.observers().forEach(Observer::eventCounted);
    }

    @Override
    public void skipped() {
        around.observers().forEach(Observer::eventSkipped);
    }

    /**
     * The record takes the wall clock's time: with the interval's, retention would delete a backfill's slabs at once.
     */
    @Override
    public void slab(String stream, Slab slab) {
        byte[] json = SlabCodec.toJson(slab);
        Record<byte[], byte[]> record =
                new Record<>(stream.getBytes(UTF_8), json, context().currentSystemTimeMs());
        if (json.length <= maxSlabBytes) {
            send(record, SlabTopology.MADE_SLABS);
            around.observers().forEach(Observer::intervalClosed);
        } else {
            refuse(
                    record,
                    closingPlace(),
                    Refusal.of(
                            stream,
                            RefusedSlabException.overLimit("the slab that closed here has " + json.length
                                    + " bytes, but max-record-bytes and the slabs topic allow " + maxSlabBytes)));
        }
    }

    @Override
    public void refused(String stream, EventRecord event, Refusal refusal) {
        refuse(original(stream, event), event.source(), refusal);
    }
}
