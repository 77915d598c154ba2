package dev.slabwatch.app.internal.cli.demo;

import static dev.slabwatch.app.internal.text.Terminal.count;

import dev.slabwatch.app.internal.cli.demo.SimulatedStream.Incident;
import dev.slabwatch.app.internal.kafka.client.SlabSender;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/**
 * Simulated streams at one slab per second. The opening is their last few minutes, in which each incident happens once.
 */
final class Simulation implements Script {
    private static final int QUIET_STEPS = 150;
    private static final int STEPS_BETWEEN_INCIDENTS = 20;
    private static final int STEP_MILLIS = 1000;

    private final List<SimulatedStream> streams = Scenarios.all();
    private final List<Incident> incidents =
            streams.stream().flatMap(stream -> stream.incidents().stream()).toList();
    private final int openingSteps = QUIET_STEPS + STEPS_BETWEEN_INCIDENTS * incidents.size();
    private final long start = (System.currentTimeMillis() / STEP_MILLIS - openingSteps) * STEP_MILLIS;
    private final Random random = new Random(1);
    private final Set<Incident> caught = new LinkedHashSet<>();
    private long ordinarySlabs;
    private long falseAlarms;
    private long step;

    @Override
    public boolean sendOpening(SlabSender sender) {
        if (step == 0) {
            // A data folder that is used again still has the last demo's models.
            streams.forEach(stream -> sender.send(stream.name(), null, "a tombstone"));
        }
        boolean more = step < openingSteps;
        if (more) {
            sendStep(sender);
        }
        return more;
    }

    @Override
    public void sendDue(SlabSender sender) {
        if (start + step * STEP_MILLIS <= System.currentTimeMillis()) {
            sendStep(sender);
        }
    }

    @Override
    public Optional<String> explain(VerdictRecord record) {
        Optional<SimulatedStream> stream = streams.stream()
                .filter(ours -> ours.name().equals(record.stream()))
                .findFirst();
        if (stream.isEmpty() || record.verdict().status() == Verdict.Status.WARMING) {
            return Optional.empty();
        }
        Optional<Incident> incident = incident(stream.get(), (record.verdict().time() - start) / STEP_MILLIS);
        ordinarySlabs += incident.isEmpty() ? 1 : 0;
        if (record.verdict().status() != Verdict.Status.ALERT) {
            return Optional.empty();
        }
        incident.ifPresentOrElse(caught::add, () -> falseAlarms++);
        return Optional.of(incident.map(planted -> "simulated incident: " + planted.story())
                .orElse("no incident was simulated here: a false alarm"));
    }

    @Override
    public List<String> outcome() {
        List<String> lines = new ArrayList<>();
        lines.add("Caught " + caught.size() + " of " + count(incidents.size(), "simulated incident") + ", with "
                + count(falseAlarms, "false alarm") + " in " + count(ordinarySlabs, "ordinary slab") + ".");
        incidents.stream()
                .filter(incident -> !caught.contains(incident))
                .forEach(missed -> lines.add("Missed: " + missed.story()));
        return lines;
    }

    private void sendStep(SlabSender sender) {
        for (SimulatedStream stream : streams) {
            Slab slab = stream.slab(step, incident(stream, step), random).withTime(start + step * STEP_MILLIS);
            sender.send(stream.name(), SlabCodec.toJson(slab), "a simulated slab");
        }
        step++;
    }

    /** The streams take turns, and each goes round its own incidents. */
    private Optional<Incident> incident(SimulatedStream stream, long at) {
        long turn = Math.floorDiv(at - QUIET_STEPS, STEPS_BETWEEN_INCIDENTS);
        if (turn < 0 || turn % streams.size() != streams.indexOf(stream)) {
            return Optional.empty();
        }
        Incident incident = stream.incidents()
                .get((int) (turn / streams.size() % stream.incidents().size()));
        return (at - QUIET_STEPS) % STEPS_BETWEEN_INCIDENTS < incident.slabs()
                ? Optional.of(incident)
                : Optional.empty();
    }
}
