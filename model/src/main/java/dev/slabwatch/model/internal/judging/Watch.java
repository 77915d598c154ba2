package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.data.Verdict.Note;
import dev.slabwatch.model.data.Verdict.Status;
import dev.slabwatch.model.internal.cells.Training;
import dev.slabwatch.model.internal.judging.Judge.Assessment;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Clock;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Phases;
import dev.slabwatch.model.internal.stream.Plan;
import dev.slabwatch.model.internal.stream.Window;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The detection loop for slabs of one layout: each is judged first, and learned second if it was ordinary. */
public final class Watch {

    private final Learner.Context context;
    private final Rules rules;
    private final Clock clock = new Clock();
    private final Incident incident = new Incident();
    private final Window window = new Window();

    private final Withholding withheld;
    private long warmedWith;
    private boolean refitted;

    private @Nullable Learner learner;

    public Watch(Axes axes, Training training, Rules rules) {
        this.context = new Learner.Context(
                axes, training, new Judge(rules, axes, training.plan().frames()));
        this.rules = rules;
        this.withheld = new Withholding(rules.adaptAfter(), training.plan().period());
    }

    public Axes axes() {
        return context.axes();
    }

    /** Judges a slab that the axes accept. If it is refused as too large, nothing has changed. */
    public Verdict judge(long seq, long time, Slab slab, Set<Note> known, Consumer<Supplier<Comparison>> onAlert) {
        Plan plan = context.plan();
        if (slab.names().stream().anyMatch(names -> names.size() > plan.maxNames())) {
            throw RefusedSlabException.overLimit(
                    "slab is " + slab.shape() + " by name, but max-names is " + plan.maxNames() + " an axis");
        }
        int length = plan.window(slab, axes().shapeWith(slab, plan.maxNames()));
        Entry entry = entry(seq, time, slab, axes().admit(slab, seq, plan.maxNames()));
        Set<Note> notes = EnumSet.noneOf(Note.class);
        notes.addAll(known);
        boolean late = clock.advance(time);
        if (late) {
            notes.add(Note.LATE);
        }
        Learner judging = learner;
        if (entry.content() == Entry.Content.MISSING) {
            notes.add(Note.EMPTY);
            return verdict(entry, judging == null ? Status.WARMING : Status.NORMAL, null, OptionalLong.empty(), notes);
        }
        if (judging == null || !judging.knowsPhase(entry, window)) {
            if (!late) {
                keep(entry, length);
            }
            return verdict(entry, Status.WARMING, null, OptionalLong.empty(), notes);
        }
        Assessment assessment = judging.assess(entry, window);
        Finding finding = judging.explain(entry, assessment);
        boolean offends = !finding.reasons().isEmpty();
        OptionalLong id = !late
                ? incident.next(seq, offends, rules.consecutive())
                : offends && rules.consecutive() == 1 ? OptionalLong.of(seq) : OptionalLong.empty();
        if (id.isEmpty() && (offends || assessment.isSurprising())) {
            notes.add(Note.SUPPRESSED);
        }
        if (id.isPresent()) {
            onAlert.accept(() -> judging.compare(entry, assessment));
        }
        if (!late && learn(judging, entry, assessment, length)) {
            notes.add(Note.ADAPTED);
        }
        return verdict(entry, id.isPresent() ? Status.ALERT : Status.NORMAL, finding, id, notes);
    }

    public boolean lastRefitted() {
        return refitted;
    }

    /** Returns the slabs that the state rests on, oldest first. */
    public Stream<Entry> entries() {
        return Stream.concat(window.stream(), withheld.slabs().stream());
    }

    public long bytes() {
        return 2000
                + axes().bytes()
                + window.bytes()
                + withheld.slabs().bytes()
                + (learner == null ? 0 : learner.bytes());
    }

    public void save(StateWriter state) {
        axes().save(state);
        clock.save(state);
        incident.save(state);
        state.longs("watch", context.plan().frames() ? 1 : 0, window.size(), warmedWith);
        state.longs("watch.seqs", entries().mapToLong(Entry::seq).toArray());
        state.longs("watch.times", entries().mapToLong(Entry::time).toArray());
        withheld.save(state);
        if (learner != null) {
            learner.save(state);
        }
    }

    /** Says whether a saved watch was of frames, which its plan must know before it is loaded. */
    public static boolean wasOfFrames(StateReader state) {
        return state.longs("watch", 3)[0] == 1;
    }

    public static Watch load(StateReader state, Training training, Rules rules, LongFunction<Slab> stored) {
        Watch watch = new Watch(Axes.load(state), training, rules);
        watch.clock.load(state);
        watch.incident.load(state);
        long[] counts = state.longs("watch", 3);
        List<Entry> withheld = new ArrayList<>();
        long[] seqs = state.longs("watch.seqs");
        long[] times = state.longs("watch.times", seqs.length);
        for (int n = 0; n < seqs.length; n++) {
            Slab slab = stored.apply(seqs[n]);
            Entry entry = watch.entry(seqs[n], times[n], slab, watch.axes().find(slab, seqs[n]));
            (n < counts[1] ? watch.window : withheld).add(entry);
        }
        watch.warmedWith = counts[2];
        watch.withheld.load(state, withheld);
        watch.learner = state.has("learner") ? Learner.load(watch.context, state) : null;
        return watch;
    }

    /** Learns an ordinary slab, or withholds a surprising one. Returns true if that made an incident the new normal. */
    private boolean learn(Learner judging, Entry entry, Assessment assessment, int length) {
        int phase = judging.phases().of(entry);
        if (!assessment.isSurprising()) {
            // First, since keeping a slab may refit the model that the assessment belongs to.
            judging.learn(assessment);
            withheld.ordinary(phase).forEach(past -> keep(past, length));
            keep(entry, length);
            return false;
        }
        judging.passOver(assessment, !withheld.isOpen());
        if (!withheld.withhold(entry, phase, assessment.score() / assessment.threshold(), length)) {
            keep(entry, length);
        }
        if (!withheld.hasLasted()) {
            return false;
        }
        adapt(judging, withheld.release(), entry.seq(), length);
        return true;
    }

    /** A change of level moves the baseline and keeps the rest. Any other change starts again from its own slabs. */
    private void adapt(Learner judging, List<Entry> change, long seq, int length) {
        boolean shifted = judging.shift(change, window);
        // A window not much longer than the incident may just not have seen a whole day yet, so it is kept.
        boolean widened = !shifted && window.size() <= 3 * change.size();
        if (!shifted && !widened) {
            window.clear();
            learner = null;
            warmedWith = change.size();
        }
        window.addAll(change);
        window.sort(Comparator.comparingLong(Entry::seq));
        window.keepLatest(length);
        if (shifted) {
            judging.refit(window, seq);
        } else if (widened) {
            learner = Learner.start(context, window, seq, false);
        } else {
            startIfWarm(seq, length);
        }
    }

    private void keep(Entry entry, int length) {
        window.add(entry);
        window.keepLatest(length);
        if (learner == null) {
            warmedWith++;
            startIfWarm(entry.seq(), length);
            return;
        }
        learner.slide(window, entry.seq());
        if (learner.isOutgrown(window)) {
            learner = Learner.start(context, window, entry.seq(), false);
        }
    }

    private void startIfWarm(long seq, int length) {
        if (axes().shape().cells() > 0 && warmedWith >= context.plan().warmUp(length, () -> Phases.interval(window))) {
            learner = Learner.start(context, window, seq, true);
        }
    }

    private Entry entry(long seq, long time, Slab slab, int[][] slots) {
        return Entry.of(
                seq, time, axes().share(slab, slots), slots, context.plan().missingValue());
    }

    private Verdict verdict(Entry entry, Status status, @Nullable Finding finding, OptionalLong id, Set<Note> notes) {
        refitted = learner != null && learner.takeRefit();
        if (learner != null && learner.takeFailure()) {
            notes.add(Note.SOLVER_FAILED);
        }
        return new Verdict(
                entry.seq(),
                entry.time(),
                entry.slab().id(),
                status,
                Addresses.shape(axes(), entry),
                Optional.ofNullable(finding),
                id,
                Collections.unmodifiableSet(notes));
    }
}
