package dev.slabwatch.app.internal.backtest;

import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.files.source.SlabInput;
import dev.slabwatch.app.internal.input.intake.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** The slabs of a file or of a Prometheus query, as one stream. */
public record SourceInput(String name, SlabInput source, String stream) implements BacktestInput {
    @Override
    public void play(Consumer<InputItem> receiver) {
        for (Optional<FileEntry> entry = source.next(); entry.isPresent(); entry = source.next()) {
            if (entry.get() instanceof FileEntry.Good good) {
                receiver.accept(new InputItem.Judge(
                        stream, good.slab(), OptionalLong.empty(), Optional.empty(), good.place(), true));
            } else if (entry.get() instanceof FileEntry.Bad bad) {
                receiver.accept(new InputItem.Refuse(bad.place(), Refusal.of(stream, bad.refusal())));
            }
        }
    }

    @Override
    public OptionalDouble shareDone() {
        return source.shareDone();
    }

    @Override
    public boolean mustHaveSlabs() {
        return true;
    }

    @Override
    public List<Notes.Note> notes() {
        return source.notes();
    }

    @Override
    public void close() {
        source.close();
    }
}
