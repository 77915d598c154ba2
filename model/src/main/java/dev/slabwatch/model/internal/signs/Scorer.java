package dev.slabwatch.model.internal.signs;

import dev.slabwatch.model.data.Finding.Kind;
import dev.slabwatch.model.internal.algebra.Tails;
import dev.slabwatch.model.internal.signs.Readings.Reading;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * Turns signs into scores by comparing each with its own history. A score is the normal z that an ordinary slab's sign
 * exceeds as rarely, so one threshold serves every sign, shape and unit.
 */
public final class Scorer {
    /** A history calmer than noise is not believed beyond these: a constant stream must not make every flicker news. */
    private static final double LEAST_SPREAD = 0.9;

    private static final double LEAST_MIDDLE = -0.3;

    private static final double DOUBT = 10;

    /**
     * Where the worst place's sign varies more than noise would, places have bursts of their own, and the far tail is
     * heavier still than the spread shows. Such a sign's score is divided by up to one plus this.
     */
    private static final double BURSTS = 0.4;

    /** On the signs' scale, which is logarithmic. */
    private static final double CALM_ERROR = 0.25;

    private static final double CALM_SPREADS = 0.8;

    private final Map<Sign, History> histories = new EnumMap<>(Sign.class);
    private History errors = new History();

    /** A sign and how surprising it is. */
    public record Scored(Reading reading, double score) {}

    /** Returns the score that noise passes, on any of {@code signs} signs, at the false-alarm rate. */
    public static double threshold(double falseAlarmRate, int signs) {
        return Tails.normalQuantile(falseAlarmRate / signs);
    }

    /** Returns the scores, highest first. */
    public List<Scored> score(Readings readings) {
        return readings.signs().stream()
                .map(reading -> new Scored(reading, score(reading)))
                .sorted(Comparator.comparingDouble(scored -> -scored.score()))
                .toList();
    }

    /** Returns the IRALS weight, (error + ε)^((p − 2)/2), relative to a typical slab's. */
    public double weight(Readings readings, double p) {
        double typical = Math.max(errors.middle(), 0.5);
        return Math.min(1, Math.pow((readings.error() + 0.1 * typical) / (1.1 * typical), (p - 2) / 2));
    }

    public void add(Readings readings) {
        errors.add(readings.error());
        for (Reading reading : readings.signs()) {
            histories.computeIfAbsent(reading.sign(), sign -> new History()).add(NoiseLaw.log(reading.size()));
        }
    }

    /** Makes what was added count. */
    public void summarise() {
        errors.summarise();
        histories.values().forEach(History::summarise);
    }

    /** Says whether the latest slabs' cells were about as far off as their σ says, with no sign above its habit. */
    public boolean isCalm(int slabs) {
        History slab = histories.get(Sign.SLAB);
        return slab != null
                && Math.abs(slab.latestMean(slabs) - NoiseLaw.log(1)) < CALM_ERROR
                && histories.keySet().stream().noneMatch(sign -> isRaised(sign, slabs));
    }

    /** The level rises and falls with the time of day, and says nothing of how well the model fits. */
    private boolean isRaised(Sign sign, int slabs) {
        History history = Objects.requireNonNull(histories.get(sign));
        return sign.kind() != Kind.LEVEL
                && history.latestMean(slabs) > history.middle() + CALM_SPREADS * history.spread();
    }

    public long bytes() {
        return 1700L * (histories.size() + 1);
    }

    public void save(StateWriter state) {
        errors.save(state, "history.error");
        histories.forEach((sign, history) -> history.save(state, name(sign)));
    }

    public static Scorer load(StateReader state) {
        Scorer scorer = new Scorer();
        scorer.errors = History.load(state, "history.error");
        for (Sign sign : Sign.values()) {
            if (state.has(name(sign))) {
                scorer.histories.put(sign, History.load(state, name(sign)));
            }
        }
        return scorer;
    }

    private double score(Reading reading) {
        History history = histories.get(reading.sign());
        if (history == null || history.summarised() == 0) {
            return 0;
        }
        NoiseLaw law = reading.law();
        double middle = Math.max(history.middle(), law.middle() + LEAST_MIDDLE);
        // In a sparse stream a sign is mostly 0, and its spread down there says nothing of how far it rises.
        double aboveFloor = history.middle() + history.spread() - middle;
        double own = reading.sign().kind() == Kind.LEVEL ? history.spread() : aboveFloor;
        double spread = Math.max(own, LEAST_SPREAD * law.spread());
        double score = law.score((NoiseLaw.log(reading.size()) - middle) / spread);
        // A spread from few values may be too small, which widens the far tail as in Student's t.
        double doubt = 1 + DOUBT / history.summarised();
        double burstiness = law.isWorstOfMany() ? Math.max(0, Math.min(1, 2 * (spread / law.spread() - 1.1))) : 0;
        return Math.max(0, score / doubt / (1 + BURSTS * burstiness));
    }

    private static String name(Sign sign) {
        return "history." + sign.name().toLowerCase(Locale.ROOT);
    }
}
