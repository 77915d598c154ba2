package dev.slabwatch.app.internal.service.state;

import static dev.slabwatch.app.internal.text.Terminal.escape;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.orders.Helm;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.service.state.StreamEntries.Received;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.internal.state.CheckpointCodec;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A detector that keeps its stream's entries in step: a write for each slab, and now and then a checkpoint. */
final class StoredDetector {
    private static final Logger LOG = LoggerFactory.getLogger(StoredDetector.class);

    /** It has no limit on size, since a stored record was accepted once, and a lower limit must not lose it. */
    private static final SlabCodec CODEC = new SlabCodec(Integer.MAX_VALUE);

    /** A restore holds up its partition, so no more work than this is left for it to do again. */
    private static final long MOST_UNSAVED_NANOS = Duration.ofSeconds(2).toNanos();

    /** A stream that the cache has no room for is soon restored again, so a replay of this many slabs brings a checkpoint. */
    private static final int LONG_REPLAY = 8;

    /** Otherwise a checkpoint waits for records of this many times its size, which bounds its share of the changelog. */
    private static final double RECORDS_PER_CHECKPOINT = 1.5;

    /**
     * A checkpoint of up to this size is stored whenever it is due. Waiting would take hundreds of tiny slabs, and judging them
     * all again is most of a restore. This adds at most a kilobyte for each slab.
     */
    private static final int SMALL_CHECKPOINT_BYTES = 128 << 10;

    private static final int FIXED_BYTES = 512;

    private final String stream;
    private final StreamEntries entries;

    private final StoredRecords records;

    private final Detector detector;
    private final Helm helm;
    private final Settings settings;
    private final LongSupplier nanoTime;
    private boolean misfitsStored;

    private long unsavedNanos;
    private long unsavedBytes;

    /** The size of the last checkpoint that was taken, whether or not it was stored. */
    private long checkpointBytes;

    private @Nullable Footprint footprint;

    @SuppressWarnings("ArrayRecordComponent")
    private record Encoded(Checkpoint checkpoint, byte[] bytes) {}

    private record Footprint(Shape shape, long slabBytes, long peakBytes) {}

    private StoredDetector(
            String stream,
            StreamEntries entries,
            StoredRecords records,
            Detector detector,
            Helm helm,
            LongSupplier nanoTime) {
        this.stream = stream;
        this.entries = entries;
        this.records = records;
        this.detector = detector;
        this.helm = helm;
        this.settings = helm.settings();
        this.nanoTime = nanoTime;
    }

    /** Restores the stream from its entries; with none, it starts afresh. {@code crowded} says whether the cache is full. */
    static StoredDetector restore(
            String stream, StreamEntries entries, Helm helm, boolean crowded, LongSupplier nanoTime) {
        restoreHelm(stream, entries, helm);
        StreamEntries.Scan scan = entries.scan();
        StartingPoint start = StartingPoint.of(
                stream,
                entries,
                helm.settings(),
                seq -> CODEC.decode(scan.received().apply(seq).bytes()));
        if (!start.knowsCommands()) {
            helm.repeatWindows();
        }
        StoredDetector stored = new StoredDetector(stream, entries, scan.records(), start.detector(), helm, nanoTime);
        stored.catchUp(start, scan, crowded);
        stored.resumeMisfits();
        return stored;
    }

    /** Says whether a command has the stream start again before this slab. */
    boolean mustReset(Slab slab, long receivedAt) {
        return helm.mustReset(detector, slab, receivedAt);
    }

    /** Judges the slab that {@code record} decoded to, after any commands that are due. */
    Judgement judge(Slab slab, Received record, Consumer<Judgement> onJudged, Consumer<Order> scheduled) {
        long start = nanoTime.getAsLong();
        Judgement judgement;
        Optional<Encoded> checkpoint;
        // All that can fail comes before the first write, so that the store is never left half changed.
        try {
            helm.steer(detector, slab, record.timestamp(), scheduled);
            judgement = detector.examine(slab, record.timestamp());
            unsavedNanos += nanoTime.getAsLong() - start;
            unsavedBytes += record.bytes().length;
            onJudged.accept(judgement);
            checkpoint = dueCheckpoint().map(due -> new Encoded(due, CheckpointCodec.encode(due)));
        } catch (RefusedSlabException e) {
            storeMisfits();
            throw e;
        } catch (RuntimeException | OutOfMemoryError e) {
            throw new DetectorFault(e);
        }
        storeMisfits();
        long seq = judgement.verdict().seq();
        records.add(seq, entries.putRecord(seq, record));
        checkpoint.ifPresent(this::store);
        if (helm.isUnsaved()) {
            entries.putHelm(helm.save());
        }
        return judgement;
    }

    long usualInterval() {
        return detector.usualInterval();
    }

    boolean lastRefitted() {
        return detector.lastRefitted();
    }

    /** Returns an estimate of the heap that this takes. */
    long bytes() {
        return detector.bytes() + records.bytes() + FIXED_BYTES;
    }

    /** Returns {@link Detector#peakBytes}, which is the same for most of a stream's slabs. */
    long peakBytes(Slab slab) {
        long slabBytes = slab.cells().bytes();
        if (footprint == null
                || footprint.slabBytes() != slabBytes
                || !footprint.shape().equals(slab.shape())) {
            footprint = new Footprint(slab.shape(), slabBytes, Detector.peakBytes(settings, slab));
        }
        return footprint.peakBytes();
    }

    private static void restoreHelm(String stream, StreamEntries entries, Helm helm) {
        try {
            entries.helm().ifPresent(helm::restore);
        } catch (IllegalArgumentException e) {
            throw Failure.of("stream \"" + stream + "\": its stored commands are damaged", e);
        }
    }

    /** Replays the records that the detector has not seen, and asks for a checkpoint if that should not be done again. */
    private void catchUp(StartingPoint start, StreamEntries.Scan scan, boolean crowded) {
        long began = nanoTime.getAsLong();
        long[] unsaved = records.from(detector.nextSeq());
        for (long seq : unsaved) {
            replay(seq, scan);
        }
        start.outdated().ifPresent(detector::keepCommands);
        // A stream with no checkpoint would have to be fitted afresh at each restore.
        boolean worthSaving =
                start.outdated().isPresent() || (unsaved.length >= LONG_REPLAY && (crowded || !start.restored()));
        unsavedNanos = worthSaving ? MOST_UNSAVED_NANOS : nanoTime.getAsLong() - began;
    }

    private void resumeMisfits() {
        entries.misfits().ifPresent(misfits -> {
            detector.resume(misfits);
            misfitsStored = true;
        });
    }

    private Optional<Checkpoint> dueCheckpoint() {
        // A restore replays only slabs, so what the detector has been told must be in a checkpoint.
        if (unsavedNanos >= MOST_UNSAVED_NANOS || helm.isUnsaved()) {
            return Optional.of(detector.checkpoint());
        }
        if (!detector.checkpointDue() || !isWorthACheckpoint()) {
            return Optional.empty();
        }
        Checkpoint checkpoint = detector.checkpoint();
        checkpointBytes = CheckpointCodec.roughSize(checkpoint);
        return isWorthACheckpoint() ? Optional.of(checkpoint) : Optional.empty();
    }

    private boolean isWorthACheckpoint() {
        return checkpointBytes <= SMALL_CHECKPOINT_BYTES || unsavedBytes >= RECORDS_PER_CHECKPOINT * checkpointBytes;
    }

    private void store(Encoded encoded) {
        Checkpoint checkpoint = encoded.checkpoint();
        unsavedNanos = 0;
        unsavedBytes = 0;
        entries.putCheckpoint(encoded.bytes());
        // The newest record stays even if it is not retained: without the checkpoint, it alone tells the next seq.
        records.retain(
                seq -> seq >= checkpoint.nextSeq() - 1 || Arrays.binarySearch(checkpoint.retained(), seq) >= 0,
                entries::deleteRecord);
    }

    private void storeMisfits() {
        Optional<Detector.Misfits> misfits = detector.misfits();
        if (misfits.isPresent()) {
            entries.putMisfits(misfits.get());
        } else if (misfitsStored) {
            entries.deleteMisfits();
        }
        misfitsStored = misfits.isPresent();
    }

    private void replay(long seq, StreamEntries.Scan scan) {
        Received record;
        Slab slab;
        try {
            record = scan.received().apply(seq);
            slab = CODEC.decode(record.bytes());
        } catch (RefusedSlabException e) {
            LOG.warn(
                    "stream \"{}\": stored slab {} is left out: {}",
                    escape(stream),
                    seq,
                    escape(String.valueOf(e.getMessage())));
            return;
        }
        unsavedBytes += record.bytes().length;
        try {
            detector.replay(seq, slab, record.timestamp());
        } catch (RuntimeException e) {
            throw new DetectorFault(e);
        }
    }
}
