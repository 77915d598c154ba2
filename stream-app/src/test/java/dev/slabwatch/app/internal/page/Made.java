package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Runs;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;

/** Verdicts and comparisons made to order. */
final class Made {
    static final double THRESHOLD = 4;

    private Made() {}

    /** Returns a verdict that alerts, as part of this incident, if its score is over the threshold. */
    static VerdictRecord verdict(String stream, long seq, double score, long incident) {
        boolean alert = score > THRESHOLD;
        Finding.Reason reason = new Finding.Reason(
                Finding.Kind.ROW,
                OptionalInt.of(1),
                List.of(),
                Optional.of("</script>"),
                Finding.Direction.UP,
                9,
                1,
                score);
        Finding.Outlier outlier = new Finding.Outlier(List.of(1, 1), List.of("from", "to"), 9, 1, score);
        Finding finding = new Finding(
                1 / (1 + score),
                score,
                THRESHOLD,
                Collections.nCopies(alert ? 4 : 0, reason),
                Collections.nCopies(alert ? 6 : 0, outlier),
                Runs.ofCells());
        return new VerdictRecord(
                stream,
                new Verdict(
                        seq,
                        1_700_000_000_000L + 60_000 * seq,
                        Optional.empty(),
                        alert ? Verdict.Status.ALERT : Verdict.Status.NORMAL,
                        Shape.of(30, 30),
                        Optional.of(finding),
                        alert ? OptionalLong.of(incident) : OptionalLong.empty(),
                        Set.of()),
                Optional.empty());
    }

    /** Returns all that came of a made verdict, which has this picture. */
    static Judgement judgement(VerdictRecord record, Comparison picture) {
        return new Judgement(
                record.verdict(),
                Legend.NONE,
                false,
                List.of(),
                new Judgement.Standing(record.verdict().incident(), false),
                List.of(),
                Optional.of(() -> picture),
                Optional.empty());
    }

    static Comparison noise(int... lengths) {
        Shape shape = Shape.of(lengths);
        Slab slab = Slab.dense(shape, new Random(1).doubles(shape.cells()).toArray());
        return new Comparison(slab, slab, slab);
    }

    static JsonNode parse(String json) {
        try {
            return new ObjectMapper().readTree(json);
        } catch (JsonProcessingException e) {
            throw new AssertionError(e);
        }
    }
}
