package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.align.Aligner;
import dev.slabwatch.model.internal.align.Clock;
import dev.slabwatch.model.internal.decide.Decider;
import dev.slabwatch.model.internal.decide.IncidentTracker;
import dev.slabwatch.model.internal.kind.DenseSlabs;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.kind.VideoFrames;
import dev.slabwatch.model.internal.learn.Learner;
import dev.slabwatch.model.internal.pipeline.StreamDetector;
import dev.slabwatch.model.internal.stream.Admission;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.NamedAxis;
import dev.slabwatch.model.internal.stream.Quantiser;
import dev.slabwatch.model.internal.stream.SlabReference;
import dev.slabwatch.model.internal.stream.Turnover;
import java.nio.LongBuffer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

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

    public static SortedMap<String, Checkpoint.Part> toParts(StreamDetector.State state, ZoneId zone) {
        PartWriter out = new PartWriter();
        Learner.State learner = state.learner();
        out.longs(
                "watch",
                PartWriter.flag(state.kind() instanceof VideoFrames),
                learner.window().size(),
                learner.warmUpSlabs());
        writeSlabs(out, "watch", learner.slabs());
        writeAdmissions(out, learner.slabs());
        ZoneChange.write(out, zone, state.aligner().clock().newest());
        for (int n = 0; n < learner.quantisers().size(); n++) {
            writeQuantiser(out, "quantiser." + n, learner.quantisers().get(n));
        }
        writeIncidents(out, "incident", state.decider().incidents());
        writeIncidents(out, "incident.late", state.decider().lateIncidents());
        writeAligner(out, state.aligner());
        out.longs("quarantine", learner.oddRun());
        learner.online().ifPresent(online -> ModelParts.write(out, online));
        return out.parts();
    }

    /**
     * Returns the state in a checkpoint, or throws {@link IllegalArgumentException} if a part is absent or of the wrong
     * size.
     */
    public static StreamDetector.State fromParts(Checkpoint checkpoint, ZoneId zone) {
        Map<String, Checkpoint.Part> parts = checkpoint.parts();
        parts = checkpoint.version() < 2 ? Format1.migrate(parts) : parts;
        parts = checkpoint.version() < 3 ? Format2.migrate(parts) : ZoneChange.apply(parts, zone);
        PartReader in = new PartReader(parts);
        long[] head = in.longs("watch", 3);
        StreamKind kind = head[0] == 1 ? new VideoFrames() : new DenseSlabs();
        List<SlabReference> slabs = withAdmissions(in, readSlabs(in, "watch"));
        int inWindow = (int) Math.min(head[1], slabs.size());

        return new StreamDetector.State(
                kind,
                readAligner(in),
                new Decider.State(readIncidents(in, "incident"), readIncidents(in, "incident.late")),
                new Learner.State(
                        slabs.subList(0, inWindow),
                        slabs.subList(inWindow, slabs.size()),
                        IntStream.iterate(0, n -> in.has("quantiser." + n), n -> n + 1)
                                .mapToObj(n -> readQuantiser(in, "quantiser." + n))
                                .toList(),
                        in.longs("quarantine", 1)[0],
                        head[2],
                        in.has("learner") ? Optional.of(ModelParts.read(in, kind)) : Optional.empty()));
    }

    static void writeSlabs(PartWriter out, String name, List<SlabReference> slabs) {
        out.longs(name + ".seqs", slabs.stream().mapToLong(SlabReference::seq).toArray());
        out.longs(name + ".times", slabs.stream().mapToLong(SlabReference::time).toArray());
        out.longs(
                name + ".quantisers",
                slabs.stream().mapToLong(SlabReference::quantiser).toArray());
        out.longs(
                name + ".previous",
                slabs.stream()
                        .flatMapToLong(slab -> slab.previous()
                                .map(earlier -> LongStream.of(earlier.seq(), earlier.time(), earlier.quantiser()))
                                .orElseGet(() -> LongStream.of(-1, 0, 0)))
                        .toArray());
    }

    private static List<SlabReference> readSlabs(PartReader in, String name) {
        long[] seqs = in.longs(name + ".seqs");
        long[] times = in.longs(name + ".times", seqs.length);
        long[] quantisers = in.longs(name + ".quantisers", seqs.length);
        long[] previous = in.longs(name + ".previous", 3 * seqs.length);
        return IntStream.range(0, seqs.length)
                .mapToObj(n -> new SlabReference(
                        seqs[n],
                        times[n],
                        quantisers[n],
                        Optional.of(new SlabReference(
                                        previous[3 * n],
                                        previous[3 * n + 1],
                                        previous[3 * n + 2],
                                        Optional.empty(),
                                        Admission.WHOLE))
                                .filter(earlier -> earlier.seq() >= 0),
                        Admission.WHOLE))
                .toList();
    }

    /**
     * For each slab that has held cells, one list has its number, its shape and those cells, each list after its
     * length.
     */
    private static void writeAdmissions(PartWriter out, List<SlabReference> slabs) {
        float[] weights = new float[slabs.size()];
        LongStream.Builder held = LongStream.builder();
        for (int n = 0; n < weights.length; n++) {
            Admission admission = slabs.get(n).admission();
            weights[n] = admission.weight();
            if (admission.holdsCells()) {
                held.add(n).add(admission.shape().axes());
                IntStream.of(admission.shape().lengths()).forEach(held::add);
                held.add(admission.held().array().length);
                LongStream.of(admission.held().array()).forEach(held);
            }
        }
        out.floats("watch.weights", weights);
        out.longs("watch.held", held.build().toArray());
    }

    private static List<SlabReference> withAdmissions(PartReader in, List<SlabReference> slabs) {
        float[] weights = in.floats("watch.weights", slabs.size());
        LongBuffer held = LongBuffer.wrap(in.longs("watch.held"));
        List<SlabReference> taken = new ArrayList<>();
        for (SlabReference slab : slabs) {
            Admission admission = Admission.of(weights[taken.size()]);
            if (held.hasRemaining() && held.get(held.position()) == taken.size()) {
                held.get();
                Shape shape = Shape.of(LongStream.of(list(held))
                        .mapToInt(length -> (int) length)
                        .toArray());
                admission = new Admission(admission.weight(), shape, new SavedArray<>(list(held)));
            }
            taken.add(new SlabReference(slab.seq(), slab.time(), slab.quantiser(), slab.previous(), admission));
        }
        return taken;
    }

    private static long[] list(LongBuffer lists) {
        long length = lists.hasRemaining() ? lists.get() : -1;
        if (length < 0 || length > lists.remaining()) {
            throw new IllegalArgumentException("the checkpoint's part \"watch.held\" is cut short");
        }
        long[] list = new long[(int) length];
        lists.get(list);
        return list;
    }

    private static void writeQuantiser(PartWriter out, String name, Quantiser quantiser) {
        out.longs(name, quantiser.since());
        out.ints(name + ".shape", quantiser.shape().lengths());
        out.doubles(name + ".origins", quantiser.origins().array());
        out.doubles(name + ".steps", quantiser.steps().array());
    }

    private static Quantiser readQuantiser(PartReader in, String name) {
        Shape shape = Shape.of(in.ints(name + ".shape"));
        int cells = (int) shape.cells();
        return Quantiser.of(
                in.longs(name, 1)[0],
                shape,
                in.has("axes.0.names"),
                in.doubles(name + ".origins", cells),
                in.doubles(name + ".steps", cells));
    }

    private static void writeIncidents(PartWriter out, String name, IncidentTracker.State incidents) {
        out.longs(name, incidents.offending(), incidents.id(), incidents.lull());
        out.longs(name + ".heard", incidents.heard());
    }

    private static IncidentTracker.State readIncidents(PartReader in, String name) {
        long[] incident = in.longs(name, 3);
        return new IncidentTracker.State(
                incident[0],
                incident[1],
                incident[2],
                in.has(name + ".heard") ? in.longs(name + ".heard", 1)[0] : IncidentTracker.UNHEARD);
    }

    static void writeTurnover(PartWriter out, String name, Turnover.State turnover) {
        out.longs(name + ".since", turnover.since().array());
        out.longs(name + ".last", turnover.last().array());
        out.doubles(name + ".volume", turnover.volume().array());
        out.longs(name + ".newcomers", turnover.newcomers().toLongArray());
        out.longs(name + ".replaced", turnover.replaced().toLongArray());
    }

    private static Turnover.State readTurnover(PartReader in, String name, int names) {
        return new Turnover.State(
                new SavedArray<>(in.longs(name + ".since", names)),
                new SavedArray<>(in.longs(name + ".last", names)),
                new SavedArray<>(in.doubles(name + ".volume", names)),
                BitSet.valueOf(in.longs(name + ".newcomers")),
                BitSet.valueOf(in.longs(name + ".replaced")));
    }

    private static void writeAligner(PartWriter out, Aligner.State aligner) {
        Axes.State axes = aligner.axes();
        out.ints("axes.shape", axes.shape().lengths());
        axes.declared().ifPresent(declared -> out.ints("axes.declared", declared.lengths()));
        for (int axis = 0; axis < axes.named().size(); axis++) {
            NamedAxis.State named = axes.named().get(axis);
            out.texts("axes." + axis + ".names", named.names());
            out.longs("axes." + axis + ".joined", named.joined().array());
            out.longs("axes." + axis + ".seen", named.seen().array());
            writeTurnover(out, "axes." + axis, named.turnover());
            out.ints("axes." + axis + ".first", axes.firstOrder().array()[axis]);
        }
        Clock.State clock = aligner.clock();
        out.longs("clock", clock.newest(), clock.leap(), clock.gap(), clock.lateRun(), clock.beforeLeap());
        writeSlabs(out, "last", aligner.last().stream().toList());
    }

    private static Aligner.State readAligner(PartReader in) {
        Shape shape = Shape.of(in.ints("axes.shape"));
        List<NamedAxis.State> named = new ArrayList<>();
        int[][] firstOrder = new int[in.has("axes.0.names") ? shape.axes() : 0][];
        for (int axis = 0; axis < firstOrder.length; axis++) {
            List<String> names = in.texts("axes." + axis + ".names");
            named.add(new NamedAxis.State(
                    names,
                    new SavedArray<>(in.longs("axes." + axis + ".joined", names.size())),
                    new SavedArray<>(in.longs("axes." + axis + ".seen", names.size())),
                    readTurnover(in, "axes." + axis, names.size())));
            firstOrder[axis] = in.ints("axes." + axis + ".first");
        }
        long[] clock = in.longs("clock", 5);
        return new Aligner.State(
                new Axes.State(
                        shape,
                        named,
                        new SavedArray<>(firstOrder),
                        in.has("axes.declared") ? Optional.of(Shape.of(in.ints("axes.declared"))) : Optional.empty()),
                new Clock.State(clock[0], clock[1], clock[4], clock[2], clock[3]),
                readSlabs(in, "last").stream().findFirst());
    }
}
