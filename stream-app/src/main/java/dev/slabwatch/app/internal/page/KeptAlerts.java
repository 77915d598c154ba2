package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.text.VerdictText;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The explanations and pictures of those alerts of one incident that are still on their shelves. */
final class KeptAlerts {

    /** The documents of some alerts by seq, led by the worst. */
    private static final class Kept {
        private final TreeMap<Long, Shelf.Item> items = new TreeMap<>();
        private final Shelf shelf;
        private long leader = -1;
        private double peak;

        Kept(Shelf shelf) {
            this.shelf = shelf;
        }

        boolean leads(double score) {
            return !items.containsKey(leader) || score > peak;
        }

        void put(long seq, double score, double merit, String text, Runnable onFall) {
            boolean leading = leads(score);
            if (leading) {
                items.computeIfPresent(leader, (unused, item) -> shelf.demote(item));
                leader = seq;
                peak = score;
            }
            items.put(seq, shelf.put(text, leading, merit, () -> {
                items.remove(seq);
                onFall.run();
            }));
            shelf.settle();
        }

        void dropFrom(long seq) {
            items.tailMap(seq).values().forEach(shelf::remove);
            items.tailMap(seq).clear();
        }
    }

    private final Kept explanations;
    private final Kept pictures;
    private final Runnable onEmpty;
    private long last;

    /** {@code onEmpty} runs when the last explanation falls off its shelf. */
    KeptAlerts(Shelf explanations, Shelf pictures, Runnable onEmpty) {
        this.explanations = new Kept(explanations);
        this.pictures = new Kept(pictures);
        this.onEmpty = onEmpty;
    }

    void add(VerdictRecord record, Finding finding, double merit) {
        last = record.verdict().seq();
        if (explanations.items.isEmpty() || explanations.shelf.hasRoom(explanations.leads(finding.score()), merit)) {
            long seq = last;
            explanations.put(seq, finding.score(), merit, explain(record, finding), () -> fell(seq));
        }
    }

    boolean wantsPicture(long seq, double score, double merit) {
        return explanations.items.containsKey(seq) && pictures.shelf.hasRoom(pictures.leads(score), merit);
    }

    void addPicture(long seq, double score, double merit, String picture) {
        if (explanations.items.containsKey(seq) && !pictures.items.containsKey(seq)) {
            pictures.put(seq, score, merit, picture, () -> {});
        }
    }

    /** Drops the alerts from this seq on, and says whether any are left. */
    boolean rewind(long seq) {
        explanations.dropFrom(seq);
        pictures.dropFrom(seq);
        last = Math.min(last, seq - 1);
        return !explanations.items.isEmpty();
    }

    long last() {
        return last;
    }

    Set<Long> keptSeqs() {
        return explanations.items.keySet();
    }

    /** Returns an alert's explanation with its picture, which may be null. */
    Optional<String> alert(long seq) {
        Shelf.Item picture = pictures.items.get(seq);
        return Optional.ofNullable(explanations.items.get(seq))
                .map(item -> "{\"verdict\":" + item.text() + ",\"picture\":"
                        + (picture == null ? "null" : picture.text()) + "}");
    }

    /** Lists the alerts that are kept, and the one to show first. */
    void describe(ObjectNode row) {
        long worst = explanations.items.containsKey(explanations.leader)
                ? explanations.leader
                : explanations.items.lastKey();
        row.put("lead", pictures.items.containsKey(pictures.leader) ? pictures.leader : worst);
        keptSeqs().forEach(row.putArray("kept")::add);
    }

    private void fell(long seq) {
        Optional.ofNullable(pictures.items.remove(seq)).ifPresent(pictures.shelf::remove);
        if (explanations.items.isEmpty()) {
            onEmpty.run();
        }
    }

    private static String explain(VerdictRecord record, Finding finding) {
        Verdict verdict = record.verdict();
        ObjectNode alert = Json.object().put("seq", verdict.seq()).put("time", verdict.time());
        verdict.id().ifPresent(id -> alert.put("id", Json.clip(id)));
        alert.set("score", Json.number(finding.score(), 3));
        alert.set("threshold", Json.number(finding.threshold(), 3));
        alert.set("weight", Json.number(finding.weight(), 3));
        alert.put("outlierCount", record.outlierCount());
        ArrayNode notes = alert.putArray("notes");
        verdict.notes().stream().sorted().map(VerdictText::note).forEach(notes::add);
        ArrayNode reasons = alert.putArray("reasons");
        VerdictText.reasons(finding).stream().limit(4).forEach(reason -> reasons.add(Json.clip(reason, 300)));
        ArrayNode outliers = alert.putArray("outliers");
        finding.outliers().stream()
                .limit(6)
                .forEach(cell -> outliers.addArray()
                        .add(
                                cell.names().isEmpty()
                                        ? cell.index().toString()
                                        : Json.clip(String.join(", ", cell.names())))
                        .add(Json.beside(cell.value(), cell.expected()))
                        .add(Json.beside(cell.expected(), cell.value()))
                        .add(Json.number(cell.z(), 3)));
        return Json.text(alert);
    }
}
