package dev.slabwatch.app.internal.decompose;

import dev.slabwatch.app.internal.decompose.stack.NamedTensor;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** What the outputs call a tensor's modes and positions. */
record ModeNames(NamedTensor data) {
    /** As settings name them. */
    static final List<String> MODES = List.of("time", "rows", "columns", "layers");

    String mode(int mode) {
        return (data.frames() ? List.of("time", "pixels", "channels") : MODES).get(mode);
    }

    /** Returns the headings of the columns that name a cell. */
    List<String> cellHeadings() {
        return List.of("row", "column", data.frames() ? "channel" : "layer")
                .subList(0, data.slabShape().axes());
    }

    /** Returns the names of the grid's k-th cell. */
    List<String> cell(int k) {
        int[] index = data.slabShape().index(data.tensor().grid().cell(k));
        return IntStream.range(0, index.length)
                .mapToObj(axis -> data.name(axis, index[axis]))
                .toList();
    }

    /** Returns the headings of the columns that name a position along a mode. */
    List<String> headings(int mode) {
        if (mode == 0) {
            return List.of("seq", "time", "id");
        }
        return data.frames()
                ? cellHeadings().subList(mode == 1 ? 0 : 2, mode + 1)
                : cellHeadings().subList(mode - 1, mode);
    }

    /** Returns what stands under {@link #headings}. */
    List<String> position(int mode, int position) {
        if (mode == 0) {
            return List.of(
                    Integer.toString(position),
                    time(position),
                    data.stamps().get(position).id().orElse(""));
        }
        if (data.frames() && mode == 1) {
            int width = data.slabShape().length(1);
            return List.of(Integer.toString(position / width), Integer.toString(position % width));
        }
        return List.of(data.name(mode - 1, position));
    }

    /** Returns a position's name as one text, such as {@code #35 2001-10-01T00:00:00Z} or {@code checkout}. */
    String name(int mode, int position) {
        return mode == 0 ? ("#" + position + " " + time(position)).strip() : String.join(" ", position(mode, position));
    }

    private String time(int seq) {
        OptionalLong time = data.stamps().get(seq).time();
        return time.isPresent() ? Instant.ofEpochMilli(time.getAsLong()).toString() : "";
    }
}
