package dev.slabwatch.app.internal.service.state;

import static dev.slabwatch.app.internal.text.Terminal.escape;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.schemas.internal.state.CheckpointCodec;
import dev.slabwatch.schemas.internal.state.NewerStateException;
import java.util.Optional;
import java.util.function.LongFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The detector that a restore replays a stream's records into. It is the checkpoint's if that can be used, and otherwise a new one.
 *
 * @param restored whether it is the checkpoint's
 * @param outdated a checkpoint that was made under other settings, of which only the commands still hold
 */
record StartingPoint(Detector detector, boolean restored, Optional<Checkpoint> outdated) {
    private static final Logger LOG = LoggerFactory.getLogger(StartingPoint.class);

    /** Reads a stream's checkpoint, and deletes one that is damaged. */
    static StartingPoint of(String stream, StreamEntries entries, Settings settings, LongFunction<Slab> slabs) {
        try {
            Optional<Checkpoint> checkpoint = entries.checkpoint().map(CheckpointCodec::decode);
            if (checkpoint.isEmpty()) {
                return afresh(settings, Optional.empty());
            }
            if (Detector.fits(settings, checkpoint.get())) {
                return new StartingPoint(Detector.restore(settings, checkpoint.get(), slabs), true, Optional.empty());
            }
            LOG.info("stream \"{}\": its settings changed, so it is refitted from its window", escape(stream));
            // It stays until the next checkpoint replaces it, since it alone holds the marks.
            return afresh(settings, checkpoint);
        } catch (NewerStateException e) {
            throw Failure.of("stream \"" + stream + "\": " + e.getMessage()
                    + "; the state is untouched, so run the newer release again");
        } catch (IllegalArgumentException e) {
            LOG.warn(
                    "stream \"{}\": its checkpoint is damaged ({}), so it is refitted from its window, and any marks are lost",
                    escape(stream),
                    escape(String.valueOf(e.getMessage())));
            entries.deleteCheckpoint();
            return afresh(settings, Optional.empty());
        }
    }

    /** Says whether the detector still knows what it had been told. */
    boolean knowsCommands() {
        return restored || outdated.isPresent();
    }

    private static StartingPoint afresh(Settings settings, Optional<Checkpoint> outdated) {
        Detector detector = new Detector(settings);
        outdated.ifPresent(detector::keepCommands);
        return new StartingPoint(detector, false, outdated);
    }
}
