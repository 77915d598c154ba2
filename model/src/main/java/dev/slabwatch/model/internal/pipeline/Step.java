package dev.slabwatch.model.internal.pipeline;

import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.internal.learn.Update;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** Everything that comes of one slab. */
public record Step(Judgement judgement, Update update) {
    /** Returns the judgement as that of the first slab in a new shape, which ends any incident of the old one. */
    public Judgement afterReshaping() {
        Verdict verdict = judgement.verdict();
        Set<Verdict.Note> notes = EnumSet.of(Verdict.Note.RESHAPED);
        notes.addAll(verdict.notes());
        return new Judgement(
                new Verdict(
                        verdict.seq(),
                        verdict.time(),
                        verdict.id(),
                        verdict.status(),
                        verdict.shape(),
                        verdict.finding(),
                        verdict.incident(),
                        Collections.unmodifiableSet(notes)),
                judgement.legend(),
                judgement.isFrame(),
                List.of(),
                new Judgement.Standing(OptionalLong.empty(), true),
                List.of(),
                Optional.empty(),
                Optional.empty());
    }
}
