package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.backtest.labels.FalseIncidents;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.Incidents;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Measures what an operator gains by marking each false incident as expected once it has ended. */
@Command(
        name = "feedback",
        description = "Prints false incidents and the share caught, without and with marks, as a Markdown table.")
public final class FeedbackCommand implements Runnable {
    @Parameters(paramLabel = "DATA_DIR", description = "Holds folders with streams.csv, or is one.")
    Path folder = Path.of("");

    private record Pair(Figures before, Figures after) {
        static Pair mean(List<Pair> pairs) {
            return new Pair(
                    Figures.mean(pairs.stream().map(Pair::before).toList()),
                    Figures.mean(pairs.stream().map(Pair::after).toList()));
        }

        String row(String name) {
            return AccuracyRow.line(Stream.concat(
                            Stream.of(name),
                            Stream.of(Measure.FALSE_INCIDENTS, Measure.CAUGHT)
                                    .flatMap(measure ->
                                            Stream.of(before, after).map(own -> AccuracyRow.figure(own.get(measure)))))
                    .toList());
        }
    }

    @Override
    public void run() {
        List<FamilyTrial> dense = FamilyTrial.dense(FamilyTrial.allIn(folder));
        if (dense.isEmpty()) {
            throw Failure.badInput(folder + " holds no folder with a streams.csv that lists dense streams");
        }
        System.out.println(
                "| Family | False incidents per 1,000 slabs | With marks | Caught | With marks |\n|---|---|---|---|---|");
        List<Pair> families = new ArrayList<>();
        for (FamilyTrial family : dense) {
            families.add(Pair.mean(family.streams().parallelStream()
                    .map(stream -> new Pair(
                            stream.figures(stream.verdicts(DetectorSettings.defaults())),
                            stream.figures(withMarks(stream))))
                    .toList()));
            System.out.println(families.get(families.size() - 1).row(family.name()));
        }
        System.out.println(Pair.mean(families).row("Mean"));
    }

    /** An incident is false if it is scored, and none of its slabs is near a labelled one. */
    static List<Verdict> withMarks(RealStream stream) {
        Detector detector = new Detector(DetectorSettings.defaults());
        BitSet labelled = stream.labelled();
        List<Verdict> verdicts = new ArrayList<>();
        Optional<Incident> open = Optional.empty();
        for (Slab slab : stream.slabs()) {
            Judgement judgement = detector.examine(slab, 1000 * detector.nextSeq());
            verdicts.add(judgement.verdict());
            for (Incident incident : Incidents.after(open, judgement)) {
                open = Optional.of(incident).filter(Incident::isOpen);
                int first = (int) incident.first().seq();
                if (open.isEmpty()
                        && first >= stream.first()
                        && labelled.get(
                                        Math.max(0, first - FalseIncidents.NEAR),
                                        (int) incident.last().seq() + FalseIncidents.NEAR + 1)
                                .isEmpty()) {
                    detector.mark(incident.id(), false);
                }
            }
        }
        return verdicts;
    }
}
