package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.align.Aligner;
import dev.slabwatch.model.internal.align.Clock;
import dev.slabwatch.model.internal.decide.IncidentTracker;
import dev.slabwatch.model.internal.kind.DenseSlabs;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.kind.VideoFrames;
import dev.slabwatch.model.internal.learn.Learner;
import dev.slabwatch.model.internal.learn.Learner.SlabReference;
import dev.slabwatch.model.internal.pipeline.StreamDetector;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.NamedAxis;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;

/**
 * Turns a detector's saved state into the named arrays of a {@link Checkpoint}, and back. {@link ModelParts} and {@link
 * ScorerParts} do the larger pieces.
 *
 * <p>The names of the parts, and the order of the values in them, are the stored format. They keep their released
 * spelling even where the code now uses another word. A change to them needs a new {@link Checkpoint#VERSION} and a
 * migration like {@link Format1}.
 */
public final class CheckpointMapper {
    private CheckpointMapper() {}

    public static SortedMap<String, Checkpoint.Part> toParts(StreamDetector.State state) {
        PartWriter out = new PartWriter();
        Learner.State learner = state.learner();
        out.longs(
                "watch",
                PartWriter.flag(state.kind() instanceof VideoFrames),
                learner.window().size(),
                learner.warmUpSlabs());
        out.longs(
                "watch.seqs",
                learner.slabs().stream().mapToLong(SlabReference::seq).toArray());
        out.longs(
                "watch.times",
                learner.slabs().stream().mapToLong(SlabReference::time).toArray());
        out.longs("incident", state.incident().offending(), state.incident().firstAlert());
        writeAligner(out, state.aligner());
        out.longs("quarantine", learner.surprisingRun());
        learner.online().ifPresent(online -> ModelParts.write(out, online));
        return out.parts();
    }

    /**
     * Returns the state in a checkpoint, or throws {@link IllegalArgumentException} if a part is absent or of the wrong
     * size.
     */
    public static StreamDetector.State fromParts(Checkpoint checkpoint) {
        PartReader in =
                new PartReader(checkpoint.version() == 1 ? Format1.migrate(checkpoint.parts()) : checkpoint.parts());
        long[] head = in.longs("watch", 3);
        StreamKind kind = head[0] == 1 ? new VideoFrames() : new DenseSlabs();
        long[] seqs = in.longs("watch.seqs");
        long[] times = in.longs("watch.times", seqs.length);
        List<SlabReference> slabs = IntStream.range(0, seqs.length)
                .mapToObj(n -> new SlabReference(seqs[n], times[n]))
                .toList();
        int inWindow = (int) Math.min(head[1], slabs.size());
        long[] incident = in.longs("incident", 2);
        return new StreamDetector.State(
                kind,
                readAligner(in),
                new IncidentTracker.State(incident[0], incident[1]),
                new Learner.State(
                        slabs.subList(0, inWindow),
                        slabs.subList(inWindow, slabs.size()),
                        in.longs("quarantine", 1)[0],
                        head[2],
                        in.has("learner") ? Optional.of(ModelParts.read(in, kind)) : Optional.empty()));
    }

    private static void writeAligner(PartWriter out, Aligner.State aligner) {
        Axes.State axes = aligner.axes();
        out.ints("axes.shape", axes.shape().lengths());
        for (int axis = 0; axis < axes.named().size(); axis++) {
            NamedAxis.State named = axes.named().get(axis);
            out.texts("axes." + axis + ".names", named.names());
            out.longs("axes." + axis + ".joined", named.joined());
            out.longs("axes." + axis + ".seen", named.seen());
            out.ints("axes." + axis + ".first", axes.firstOrder()[axis]);
        }
        Clock.State clock = aligner.clock();
        out.longs("clock", clock.newest(), clock.leap(), clock.gap(), clock.lateRun());
    }

    private static Aligner.State readAligner(PartReader in) {
        Shape shape = Shape.of(in.ints("axes.shape"));
        List<NamedAxis.State> named = new ArrayList<>();
        int[][] firstOrder = new int[in.has("axes.0.names") ? shape.axes() : 0][];
        for (int axis = 0; axis < firstOrder.length; axis++) {
            List<String> names = in.texts("axes." + axis + ".names");
            named.add(new NamedAxis.State(
                    names,
                    in.longs("axes." + axis + ".joined", names.size()),
                    in.longs("axes." + axis + ".seen", names.size())));
            firstOrder[axis] = in.ints("axes." + axis + ".first");
        }
        long[] clock = in.longs("clock", 4);
        return new Aligner.State(
                new Axes.State(shape, named, firstOrder), new Clock.State(clock[0], clock[1], clock[2], clock[3]));
    }
}
