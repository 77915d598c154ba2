package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.internal.decide.Marks;
import dev.slabwatch.model.internal.decide.QuietWindows;
import dev.slabwatch.model.internal.decide.Signature;
import dev.slabwatch.model.internal.decide.Steering;
import dev.slabwatch.model.settings.CellPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Turns a stream's {@link Steering} into parts of a checkpoint, and back. A stream that has none has no such parts. */
public final class SteeringParts {
    private static final String NAME = "steering";

    private SteeringParts() {}

    public static SortedMap<String, Checkpoint.Part> write(Steering.State state) {
        PartWriter out = new PartWriter();
        if (state.equals(Steering.State.NONE)) {
            return out.parts();
        }
        List<Signature> signatures = state.marks().signatures();
        out.longs(NAME, state.slabsLeft(), state.marks().offending());
        out.texts(NAME + ".relearning", List.of(CellPattern.text(state.relearning())));
        out.texts(
                NAME + ".quiet.cells",
                state.windows().stream()
                        .map(window -> CellPattern.text(window.cells()))
                        .toList());
        out.longs(
                NAME + ".quiet",
                state.windows().stream()
                        .flatMapToLong(window ->
                                LongStream.of(window.from(), window.until(), PartWriter.flag(window.resumed())))
                        .toArray());
        out.texts(
                NAME + ".marks",
                signatures.stream().map(own -> own.mark().name()).toList());
        out.longs(
                NAME + ".incidents",
                signatures.stream()
                        .flatMapToLong(own -> LongStream.of(
                                own.incident(), own.length(), own.signs().size()))
                        .toArray());
        out.texts(
                NAME + ".signs",
                signatures.stream()
                        .flatMap(own -> own.signs().keySet().stream())
                        .toList());
        out.doubles(
                NAME + ".extents",
                signatures.stream()
                        .flatMap(own -> own.signs().values().stream())
                        .flatMapToDouble(extent -> DoubleStream.of(extent.size(), extent.recursFrom()))
                        .toArray());
        return out.parts();
    }

    /** Returns the steering in a checkpoint, or throws {@link IllegalArgumentException} if its parts are damaged. */
    public static Steering.State read(Checkpoint checkpoint) {
        PartReader in = new PartReader(checkpoint.parts());
        if (!in.has(NAME)) {
            return Steering.State.NONE;
        }
        long[] head = in.longs(NAME, 2);
        List<String> cells = in.texts(NAME + ".quiet.cells");
        long[] times = in.longs(NAME + ".quiet", 3 * cells.size());
        return new Steering.State(
                IntStream.range(0, cells.size())
                        .mapToObj(n -> new QuietWindows.Entry(
                                CellPattern.parseAll(cells.get(n)),
                                times[3 * n],
                                times[3 * n + 1],
                                times[3 * n + 2] == 1))
                        .toList(),
                new Marks.State(signatures(in), head[1]),
                CellPattern.parseAll(String.join(";", in.texts(NAME + ".relearning"))),
                (int) head[0]);
    }

    /** Says whether a checkpoint holds nothing else, as before a stream's first slab. */
    public static boolean areAll(Checkpoint checkpoint) {
        return checkpoint.parts().keySet().stream().allMatch(name -> name.startsWith(NAME));
    }

    private static List<Signature> signatures(PartReader in) {
        List<String> marks = in.texts(NAME + ".marks");
        long[] heads = in.longs(NAME + ".incidents", 3 * marks.size());
        List<String> names = in.texts(NAME + ".signs");
        double[] extents = in.doubles(NAME + ".extents", 2 * names.size());
        List<Signature> signatures = new ArrayList<>();
        int n = 0;
        for (int at = 0; at < heads.length; at += 3) {
            Map<String, Signature.Extent> signs = new TreeMap<>();
            for (long end = Math.min(names.size(), n + heads[at + 2]); n < end; n++) {
                signs.put(names.get(n), new Signature.Extent(extents[2 * n], extents[2 * n + 1]));
            }
            signatures.add(new Signature(heads[at], heads[at + 1], Signature.Mark.valueOf(marks.get(at / 3)), signs));
        }
        return signatures;
    }
}
