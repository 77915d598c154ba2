package dev.slabwatch.app.internal.kafka.client;

import dev.slabwatch.app.internal.board.Board;
import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.text.IncidentText;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.app.internal.text.VerdictText;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.IncidentRecord;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says verdicts in words as they come, with the headline of an alert's incident whenever that is new. Not thread-safe. */
public final class Commentary implements AutoCloseable {
    /** An incident's record is committed together with its alert, but may reach a reader a moment later. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private final Board board = new Board(Runtime.getRuntime().maxMemory() / 4);
    private final Optional<BoardReader> reader;

    /** Each stream's incident as it was last spoken of. One that has ended is dropped at the stream's next ordinary slab. */
    private final Map<String, Incident> told = new HashMap<>();

    /** Without leave to read the incidents topic, it says so, and gives the verdicts alone. */
    public Commentary(Cluster cluster, Config config, PrintWriter log) {
        reader = open(cluster, config, board, log);
    }

    /** Reads what has been written of the incidents of some verdicts that have just come. */
    public void prepare(List<VerdictFollower.Published> verdicts) {
        if (verdicts.stream()
                .map(VerdictFollower.Published::record)
                .anyMatch(record -> record.verdict().incident().isPresent() || told.containsKey(record.stream()))) {
            reader.ifPresent(own -> own.awaitWritten(PATIENCE));
        }
    }

    /** Returns a verdict's lines, which are safe to print. */
    public String say(VerdictRecord record) {
        Verdict verdict = record.verdict();
        Optional<Incident> news = verdict.incident().isEmpty()
                ? Optional.empty()
                : find(record.stream(), verdict.incident().getAsLong(), verdict.time())
                        .filter(incident -> isNews(incident, told.put(record.stream(), incident)));
        return VerdictText.of(record)
                + news.map(incident -> "\n" + VerdictText.INDENT + Terminal.escape(IncidentText.of(incident)))
                        .orElse("");
    }

    /** Returns the line that says that an incident is over, if it was open when it was last spoken of and has ended by this verdict. */
    public Optional<String> ending(VerdictRecord record) {
        Incident before = told.get(record.stream());
        if (before == null || record.verdict().incident().equals(OptionalLong.of(before.id()))) {
            return Optional.empty();
        }
        Optional<Incident> ended =
                find(record.stream(), before.id(), before.first().time()).filter(incident -> !incident.isOpen());
        ended.ifPresent(incident -> told.remove(record.stream()));
        return ended.filter(incident -> before.isOpen())
                .map(incident ->
                        Terminal.escape(IncidentText.time(record.verdict().time()) + "  ended    " + record.stream()
                                + "  " + IncidentText.of(incident)));
    }

    @Override
    public void close() {
        reader.ifPresent(BoardReader::close);
    }

    private static boolean isNews(Incident now, @Nullable Incident before) {
        return before == null || before.id() != now.id() || !before.headline().equals(now.headline());
    }

    private Optional<Incident> find(String stream, long id, long time) {
        return board.incidents(stream).stream()
                .map(IncidentRecord::incident)
                .filter(incident -> incident.id() == id && incident.first().time() <= time)
                .findFirst();
    }

    private static Optional<BoardReader> open(Cluster cluster, Config config, Board board, PrintWriter log) {
        try {
            cluster.requireAccess(Posting.Topic.INCIDENTS.in(config), false);
            return Optional.of(new BoardReader(cluster, config, Set.of(Posting.Topic.INCIDENTS), board::take));
        } catch (Failure e) {
            log.println(Terminal.escape("Incidents are not shown: " + e.getMessage()));
            return Optional.empty();
        }
    }
}
