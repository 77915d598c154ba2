package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A folder of frames with CDnet's truth images: 255 is moving, 0 and 50 are background, and the rest is not judged. */
record VideoTrial(Path folder) implements RecordedTrial {
    private static final int FIRST_SCORED = 50;
    private static final Map<String, AccuracyRow.Target> TARGETS =
            Map.of("highway", AccuracyRow.Target.atLeast(0.89), "traffic", AccuracyRow.Target.atLeast(0.73));

    /** Returns the trial if this folder holds {@code frames/} and {@code truth/}. */
    static Optional<RecordedTrial> at(Path folder) {
        return Files.isDirectory(folder.resolve("frames")) && Files.isDirectory(folder.resolve("truth"))
                ? Optional.of(new VideoTrial(folder))
                : Optional.empty();
    }

    @Override
    public String name() {
        return folder.getFileName().toString();
    }

    @Override
    public List<AccuracyRow> run(Function<Slab, Verdict> detector) {
        List<Slab> frames = Recording.read(folder.resolve("frames"));
        List<Slab> truths = Recording.read(folder.resolve("truth"));
        if (!extent(frames).equals(extent(truths))) {
            throw Failure.badInput(folder + " has frames of " + extent(frames) + ", but truth of " + extent(truths));
        }
        Overlap overlap = new Overlap();
        for (int t = 0; t < frames.size(); t++) {
            Verdict verdict = detector.apply(frames.get(t));
            if (t >= FIRST_SCORED) {
                compare(Recording.flagged(verdict), channels(frames.get(t)), truths.get(t), overlap);
            }
        }
        return List.of(new AccuracyRow(
                name(), "Pixel F1", TARGETS.getOrDefault(name(), AccuracyRow.Target.NONE), overlap.f1()));
    }

    /** Adds one frame to the overlap. A pixel is flagged when any of its channels is. */
    static void compare(BitSet cells, int channels, Slab truth, Overlap overlap) {
        BitSet flagged = new BitSet();
        cells.stream().forEach(cell -> flagged.set(cell / channels));
        BitSet moving = new BitSet();
        int step = channels(truth);
        for (int pixel = 0; pixel < truth.shape().cells() / step; pixel++) {
            double label = truth.cells().get((long) pixel * step);
            if (label == 255) {
                moving.set(pixel);
            } else if (label != 0 && label != 50) {
                flagged.clear(pixel);
            }
        }
        overlap.add(flagged, moving);
    }

    private static int channels(Slab image) {
        return (int) image.shape().stride(1);
    }

    private static Shape extent(List<Slab> images) {
        Shape shape = images.get(0).shape();
        return Shape.of(images.size(), shape.length(0), shape.length(1));
    }
}
