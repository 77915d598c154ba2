package dev.slabwatch.app.internal.backtest.labels;

import dev.slabwatch.app.internal.input.files.source.ScratchFile;
import dev.slabwatch.model.data.Verdict;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/**
 * Sets verdicts against labels. The scores of slabs with no label wait on disk, so the heap grows only with the labels.
 */
public final class LabelScorer implements Closeable {
    private final Truth truth;
    private final Map<String, StreamLabelScorer> streams = new LinkedHashMap<>();
    private final ScratchFile file = new ScratchFile();
    private final DataOutputStream others = new DataOutputStream(file.append());
    private long otherCount;

    public LabelScorer(Truth truth) {
        this.truth = truth;
    }

    public void add(String stream, Verdict verdict) throws IOException {
        int number = streams.size();
        streams.computeIfAbsent(
                        stream,
                        name -> new StreamLabelScorer(name, truth, score -> {
                            others.writeInt(number);
                            others.writeDouble(score);
                            otherCount++;
                        }))
                .add(verdict);
    }

    /** Call once, after the last verdict. */
    public Evaluation finish() throws IOException {
        List<double[]> labelled = new ArrayList<>();
        for (StreamLabelScorer stream : streams.values()) {
            labelled.add(stream.finish());
        }
        others.close();
        List<AveragePrecision> each =
                labelled.stream().map(AveragePrecision::new).toList();
        AveragePrecision pooled = new AveragePrecision(
                labelled.stream().flatMapToDouble(Arrays::stream).toArray());
        try (DataInputStream scores = new DataInputStream(file.readFrom(0))) {
            for (long n = 0; n < otherCount; n++) {
                AveragePrecision own = each.get(scores.readInt());
                double score = scores.readDouble();
                own.addOther(score);
                pooled.addOther(score);
            }
        }
        Map<String, Figures> figures = new TreeMap<>();
        streams.forEach((name, stream) ->
                figures.put(name, stream.figures(each.get(figures.size()).value())));
        List<LabelOutcome> incidents = streams.values().stream()
                .flatMap(stream -> stream.incidents.values().stream())
                .toList();
        Set<Label> matched = incidents.stream().map(LabelOutcome::label).collect(Collectors.toSet());
        return new Evaluation(
                new Figures(
                        sum(figures, Figures::slabs),
                        sum(figures, Figures::labelled),
                        sum(figures, Figures::hits),
                        sum(figures, Figures::falseAlarms),
                        sum(figures, Figures::falseIncidents),
                        sum(figures, Figures::trueIncidents),
                        sum(figures, Figures::unlabelledIncidents),
                        pooled.value()),
                figures,
                incidents,
                truth.labels().stream()
                        .filter(label -> !matched.contains(label))
                        .toList());
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private static long sum(Map<String, Figures> figures, ToLongFunction<Figures> count) {
        return figures.values().stream().mapToLong(count).sum();
    }
}
