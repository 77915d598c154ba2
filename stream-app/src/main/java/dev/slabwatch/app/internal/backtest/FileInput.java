package dev.slabwatch.app.internal.backtest;

import dev.slabwatch.app.internal.input.files.SlabFile;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.intake.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** A file's slabs, as one stream. */
public record FileInput(String name, SlabFile file, String stream) implements BacktestInput {
    @Override
    public void play(Consumer<InputItem> receiver) {
        for (Optional<FileEntry> entry = file.next(); entry.isPresent(); entry = file.next()) {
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
        return OptionalDouble.empty();
    }

    @Override
    public boolean mustHaveSlabs() {
        return true;
    }

    @Override
    public List<Notes.Note> notes() {
        return file.notes();
    }

    @Override
    public void close() {
        file.close();
    }
}
