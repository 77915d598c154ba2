package dev.slabwatch.app.internal.backtest;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.Rules;
import dev.slabwatch.app.internal.orders.Helm;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.orders.OrderLog;
import dev.slabwatch.app.internal.orders.Reload;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.settings.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The detectors of one run, with the commands that steer them. */
final class SteeredDetectors {
    private record Steered(Detector detector, Helm helm) {}

    private final Config config;
    private final List<Order> given;
    private final Consumer<String> notes;
    private final Map<String, Steered> streams = new HashMap<>();
    private OrderLog log;
    private boolean followsReloads;
    private boolean noted;

    /** Takes the commands of {@code --commands}. */
    SteeredDetectors(Config config, List<Order> given, Consumer<String> notes) {
        this.config = config;
        this.given = given;
        this.notes = notes;
        log = newLog(config.rules());
    }

    /** Takes a step that is a command or the start of a partition, and passes over any other. */
    void take(InputItem step) {
        if (step instanceof InputItem.Begin begin) {
            begin(begin.reloads());
        } else if (step instanceof InputItem.Obey obey) {
            log.add(obey.order());
            log.trim(OrderLog.MOST_ORDERS + given.size());
        } else if (step instanceof InputItem.Follow follow && followsReloads) {
            log.use(follow.reload().after());
        }
    }

    /** Says whether a command has the stream start again before this slab. */
    boolean mustReset(InputItem.Judge step) {
        Steered own = of(step.stream());
        return own.helm().mustReset(own.detector(), step.slab(), receivedAt(step, own));
    }

    /**
     * Carries out the commands that are due before a slab, and returns the work of judging it. That may be done on any
     * thread, and may throw {@link RefusedSlabException}.
     */
    Supplier<Judgement> steer(InputItem.Judge step) {
        Steered own = of(step.stream());
        own.helm().steer(own.detector(), step.slab(), receivedAt(step, own), scheduled -> {});
        return () -> own.detector().examine(step.slab(), receivedAt(step, own));
    }

    void remove(String stream) {
        streams.remove(stream);
    }

    void clear() {
        streams.clear();
    }

    /** Rules that the service has had are taken as a wish for its verdicts, and any others as a wish to try those. */
    private void begin(List<Reload> reloads) {
        Rules own = config.rules();
        followsReloads = reloads.stream()
                .anyMatch(
                        reload -> reload.before().equals(own) || reload.after().equals(own));
        log = newLog(followsReloads ? reloads.get(0).before() : own);
        if (!reloads.isEmpty() && !noted) {
            noted = true;
            notes.accept("note: the service reloaded its rules " + Terminal.count(reloads.size(), "time")
                    + (followsReloads
                            ? ", and the replay changes them at the same slabs"
                            : ", but never had the ones given here, which therefore hold throughout"));
        }
    }

    private OrderLog newLog(Rules rules) {
        OrderLog fresh = new OrderLog(rules);
        given.forEach(fresh::add);
        return fresh;
    }

    private Steered of(String stream) {
        return streams.computeIfAbsent(stream, name -> {
            Settings settings = config.forStream(name);
            return new Steered(new Detector(settings), new Helm(name, log, settings));
        });
    }

    private static long receivedAt(InputItem.Judge step, Steered own) {
        return step.receivedAt().orElse(1000 * own.detector().nextSeq());
    }
}
