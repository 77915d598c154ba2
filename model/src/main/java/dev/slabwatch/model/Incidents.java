package dev.slabwatch.model;

import dev.slabwatch.model.data.Clue;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes a stream's {@link Incident}s from its {@link Judgement}s. Every method is a pure function, and an incident is
 * the only state, so whoever keeps the open one can carry on from it.
 */
public final class Incidents {
    /** The most suspects of one incident. */
    public static final int MOST_SUSPECTS = 20;

    /** Evidence in the first alert counts for this much more, since a cause comes before its effects. The bonus fades with the root of the alerts so far. */
    private static final double FIRST_ALERT_BONUS = 0.25;

    /** A place that is not at fault is a suspect only if it has this share of the evidence against the likeliest. */
    private static final double LEAST_SHARE = 0.2;

    private static final Comparator<Incident.Suspect> LIKELIEST_FIRST = Comparator.comparing(
                    (Incident.Suspect suspect) -> !suspect.atFault())
            .thenComparingDouble(suspect -> -suspect.score());

    private Incidents() {}

    /**
     * Returns the incidents that a slab changes, in the order of the changes. That is at most the one which was open, and
     * then a new one. A late slab changes none.
     */
    public static List<Incident> after(Optional<Incident> open, Judgement slab) {
        Verdict verdict = slab.verdict();
        if ((open.isEmpty() && verdict.status() != Verdict.Status.ALERT)
                || verdict.notes().contains(Verdict.Note.LATE)) {
            return List.of();
        }
        Optional<Incident> continued = open.filter(incident -> continues(incident, slab));
        List<Incident> changed = new ArrayList<>();
        if (open.isPresent() && continued.isEmpty()) {
            changed.add(ended(
                    open.get(),
                    slab.incident().afterBreak()
                            ? Incident.Ending.SILENT
                            : slab.incident().cut().orElse(Incident.Ending.RECOVERED)));
        }
        if (continued.isPresent() || verdict.status() == Verdict.Status.ALERT) {
            Incident next = with(continued.orElseGet(() -> opened(slab)), slab);
            if (!continued.equals(Optional.of(next))) {
                changed.add(next);
            }
        }
        return changed;
    }

    /** Says whether a slab is part of an incident, as an alert or in a lull. */
    private static boolean continues(Incident incident, Judgement slab) {
        return !slab.incident().afterBreak() && slab.incident().open().equals(OptionalLong.of(incident.id()));
    }

    /** Returns an incident as it is once it has ended. One that has adapted does not count as recovered. */
    public static Incident ended(Incident open, Incident.Ending ending) {
        return withEnding(
                open,
                Optional.of(ending == Incident.Ending.RECOVERED && open.adapted() ? Incident.Ending.ADAPTED : ending),
                suspect -> suspect.ending()
                        .or(() -> Optional.of(ending == Incident.Ending.RECOVERED ? ending(suspect.level()) : ending)));
    }

    /** Takes back the ending of an incident whose stream only seemed to be silent, because its slabs were held up. */
    public static Incident reopened(Incident silent) {
        return withEnding(
                silent, Optional.empty(), suspect -> suspect.ending().filter(own -> own != Incident.Ending.SILENT));
    }

    /** Says what is wrong with one suspect of an incident, as a headline does. */
    public static String headline(Incident incident, Incident.Suspect suspect) {
        return Headlines.of(suspect, incident.axisNames());
    }

    private static Incident opened(Judgement alert) {
        Verdict verdict = alert.verdict();
        Incident.Moment now = new Incident.Moment(verdict.seq(), verdict.time());
        return new Incident(
                verdict.incident().orElseThrow(),
                now,
                now,
                0,
                0,
                Optional.empty(),
                false,
                alert.legend().axisNames(),
                alert.legend().labels(),
                "",
                List.of());
    }

    private static Incident with(Incident before, Judgement slab) {
        Verdict verdict = slab.verdict();
        Incident.Moment now = new Incident.Moment(verdict.seq(), verdict.time());
        Optional<Finding> alert = verdict.finding().filter(finding -> verdict.status() == Verdict.Status.ALERT);
        List<Incident.Suspect> suspects = suspects(before, slab, now);
        boolean adapted = suspects.stream().anyMatch(Incident.Suspect::atFault)
                ? suspects.stream().anyMatch(suspect -> suspect.level().isPresent())
                : verdict.notes().contains(Verdict.Note.ADAPTED)
                        || (before.adapted() && slab.returned().isEmpty());
        String headline = suspects.isEmpty()
                ? alert.filter(finding -> before.alerts() == 0 || finding.score() > before.peakScore())
                        .map(finding -> Headlines.of(finding, verdict.shape(), before.first()))
                        .orElse(before.headline())
                : headline(before, suspects.get(0));
        return new Incident(
                before.id(),
                before.first(),
                alert.isPresent() ? now : before.last(),
                before.alerts() + (alert.isPresent() ? 1 : 0),
                Math.max(before.peakScore(), alert.map(Finding::score).orElse(0.0)),
                Optional.empty(),
                adapted,
                before.axisNames(),
                before.labels(),
                headline,
                suspects);
    }

    private static List<Incident.Suspect> suspects(Incident before, Judgement slab, Incident.Moment now) {
        Map<String, Incident.Suspect> places = new LinkedHashMap<>();
        before.suspects().forEach(suspect -> places.put(suspect.place(), aged(suspect, slab)));
        double bonus = 1 + FIRST_ALERT_BONUS / Math.sqrt(1.0 + (double) before.alerts());
        for (Clue clue : slab.clues()) {
            places.compute(clue.place(), (place, known) -> with(known, clue, bonus * clue.weight(), now));
        }
        double least = LEAST_SHARE
                * places.values().stream()
                        .mapToDouble(Incident.Suspect::score)
                        .max()
                        .orElse(0);
        // Where there are too many, those whose fault is over make way, so that a new fault is always listed.
        return places.values().stream()
                .filter(suspect -> suspect.atFault() || suspect.score() >= least)
                .sorted(Comparator.comparing(
                                (Incident.Suspect suspect) -> suspect.ending().isPresent() && !leads(suspect, before))
                        .thenComparing(LIKELIEST_FIRST))
                .limit(MOST_SUSPECTS)
                .sorted(LIKELIEST_FIRST)
                .toList();
    }

    private static boolean leads(Incident.Suspect suspect, Incident incident) {
        return !incident.suspects().isEmpty()
                && incident.suspects().get(0).place().equals(suspect.place());
    }

    /** Returns a suspect as it is after a slab, before that slab's clues are heard. */
    private static Incident.Suspect aged(Incident.Suspect suspect, Judgement slab) {
        OptionalDouble level =
                slab.returned().contains(suspect.symptom().cell()) ? OptionalDouble.empty() : suspect.level();
        boolean over = slab.verdict().seq() - suspect.lastSeq() > Incident.LONGEST_LULL;
        return withEnding(suspect, over ? Optional.of(ending(level)) : suspect.ending(), level);
    }

    /** Returns a place as a suspect once a clue of this score is added to what was known of it. */
    private static Incident.Suspect with(
            Incident.@Nullable Suspect known, Clue clue, double score, Incident.Moment now) {
        OptionalDouble level =
                clue.accepted() ? OptionalDouble.of(clue.symptom().value()) : OptionalDouble.empty();
        // A place that was only an outlier some slabs ago was most likely one by chance.
        if (known == null || (!known.atFault() && clue.atFault() && now.seq() > known.lastSeq() + 1)) {
            return new Incident.Suspect(
                    clue.place(), clue.symptom(), now, now.seq(), score, clue.atFault(), Optional.empty(), level);
        }
        if (known.ending().isPresent() && !clue.atFault()) {
            return known;
        }
        boolean sameCell = clue.symptom().cell().equals(known.symptom().cell());
        boolean worse = score > known.score() || (clue.atFault() && !known.atFault());
        boolean tellsMore = clue.accepted() ? !sameCell : worse && known.level().isEmpty();
        return new Incident.Suspect(
                known.place(),
                tellsMore ? clue.symptom() : known.symptom(),
                tellsMore && known.ending().isPresent() ? now : known.since(),
                now.seq(),
                Math.max(score, known.score()),
                known.atFault() || clue.atFault(),
                Optional.empty(),
                clue.accepted() ? level : known.level());
    }

    private static Incident.Ending ending(OptionalDouble level) {
        return level.isPresent() ? Incident.Ending.ADAPTED : Incident.Ending.RECOVERED;
    }

    private static Incident withEnding(
            Incident incident,
            Optional<Incident.Ending> ending,
            Function<Incident.Suspect, Optional<Incident.Ending>> own) {
        return new Incident(
                incident.id(),
                incident.first(),
                incident.last(),
                incident.alerts(),
                incident.peakScore(),
                ending,
                incident.adapted() || ending.equals(Optional.of(Incident.Ending.ADAPTED)),
                incident.axisNames(),
                incident.labels(),
                incident.headline(),
                incident.suspects().stream()
                        .map(suspect -> withEnding(suspect, own.apply(suspect), level(suspect, own.apply(suspect))))
                        .toList());
    }

    /** A suspect that the user has had relearned stays about where it was at its worst. */
    private static OptionalDouble level(Incident.Suspect suspect, Optional<Incident.Ending> ending) {
        return suspect.level().isEmpty() && ending.equals(Optional.of(Incident.Ending.ADAPTED))
                ? OptionalDouble.of(suspect.symptom().value())
                : suspect.level();
    }

    private static Incident.Suspect withEnding(
            Incident.Suspect suspect, Optional<Incident.Ending> ending, OptionalDouble level) {
        return new Incident.Suspect(
                suspect.place(),
                suspect.symptom(),
                suspect.since(),
                suspect.lastSeq(),
                suspect.score(),
                suspect.atFault(),
                ending,
                level);
    }
}
