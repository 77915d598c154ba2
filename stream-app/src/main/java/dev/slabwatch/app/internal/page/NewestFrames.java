package dev.slabwatch.app.internal.page;

import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Verdict;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The newest frame of each video stream. It is drawn only when someone looks, and those that are oldest make way. Thread-safe. */
final class NewestFrames {
    /** A frame that has been compared takes about this much heap for each of its numbers. */
    private static final int BYTES_PER_CELL = 6;

    private static final long BUDGET = Runtime.getRuntime().maxMemory() / 32;

    private record Frame(Verdict verdict, Supplier<Comparison> comparison) {
        long bytes() {
            return BYTES_PER_CELL * verdict.shape().cells();
        }
    }

    private final Map<String, Frame> oldestFirst = new LinkedHashMap<>();
    private long bytes;

    void add(String stream, Judgement slab) {
        if (slab.isFrame() && slab.comparison().isPresent()) {
            put(stream, new Frame(slab.verdict(), slab.comparison().get()));
        }
    }

    synchronized void forget(String stream) {
        Frame gone = oldestFirst.remove(stream);
        bytes -= gone == null ? 0 : gone.bytes();
    }

    synchronized boolean has(String stream) {
        return oldestFirst.containsKey(stream);
    }

    /** Returns the document of a stream's newest frame. */
    Optional<String> json(String stream) {
        return get(stream)
                .map(frame -> Json.text(FramePictures.of(
                                frame.comparison().get(),
                                frame.verdict().finding().orElseThrow().outlierRuns())
                        .put("seq", frame.verdict().seq())
                        .put("time", frame.verdict().time())));
    }

    private synchronized Optional<Frame> get(String stream) {
        return Optional.ofNullable(oldestFirst.get(stream));
    }

    private synchronized void put(String stream, Frame frame) {
        forget(stream);
        bytes += frame.bytes();
        while (bytes > BUDGET && !oldestFirst.isEmpty()) {
            forget(oldestFirst.keySet().iterator().next());
        }
        oldestFirst.put(stream, frame);
    }
}
