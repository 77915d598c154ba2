package dev.slabwatch.app.internal.backtest;

import dev.slabwatch.app.internal.files.SlabFile;
import dev.slabwatch.app.internal.files.source.Entry;
import dev.slabwatch.app.internal.files.source.Notes;
import dev.slabwatch.app.internal.intake.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** A file's slabs, as one stream. */
public record FileHistory(String name, SlabFile file, String stream) implements History {
    @Override
    public void play(Consumer<Step> receiver) {
        for (Optional<Entry> entry = file.next(); entry.isPresent(); entry = file.next()) {
            if (entry.get() instanceof Entry.Good good) {
                receiver.accept(new Step.Judge(
                        stream, good.slab(), OptionalLong.empty(), Optional.empty(), good.place(), true));
            } else if (entry.get() instanceof Entry.Bad bad) {
                receiver.accept(new Step.Refuse(bad.place(), Refusal.of(stream, bad.refusal())));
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
