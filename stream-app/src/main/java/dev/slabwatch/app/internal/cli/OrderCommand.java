package dev.slabwatch.app.internal.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.board.Board;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.spelling.Times;
import dev.slabwatch.app.internal.kafka.client.OrderDesk;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.text.Terminal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that tells the running service something about some of its streams. */
abstract class OrderCommand extends ConfiguredCommand {
    private static final int MOST_NAMED = 20;

    private final Order.Kind kind;

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "STREAM",
            description = "A stream's name, or a pattern in which * stands for any text.")
    private @Nullable String named;

    @Option(names = "--stream", paramLabel = "STREAM", description = "The same, as an option.")
    private @Nullable String stream;

    @Option(
            names = {"--at", "--from"},
            paramLabel = "TIME",
            description = "The time of the first slab that it acts on. Default: the next slab.")
    private @Nullable String at;

    @Option(names = "--by", paramLabel = "NAME", description = "Who gives it. Default: your user name.")
    private String by = System.getProperty("user.name", "");

    @Option(names = "--comment", paramLabel = "TEXT", description = "Why, for the page's list of commands.")
    private String comment = "";

    OrderCommand(Console console, Order.Kind kind) {
        super(console, ServiceSettings.BOOTSTRAP_SERVER, ServiceSettings.KAFKA_PORT);
        this.kind = kind;
    }

    /** Adds this command's own fields. */
    abstract void fill(ObjectNode json, ZoneId zone);

    /** Throws a {@link Failure} if the command should not be sent, given the streams that it matches. */
    void check(Order order, List<String> streams, Optional<Board> board) {}

    @Override
    final void run(Config config) {
        Order order = order(config.zone());
        try (OrderDesk desk = new OrderDesk(config)) {
            List<String> streams = desk.board().stream()
                    .flatMap(board -> board.streams(order.streams(), System.currentTimeMillis()).stream())
                    .map(entry -> entry.last().stream())
                    .sorted()
                    .toList();
            boolean none = desk.board().isPresent() && streams.isEmpty();
            if (none && (kind == Order.Kind.MARK || kind == Order.Kind.RESET)) {
                throw Failure.badInput("no stream matches \"" + order.stream() + "\", so nothing was sent");
            }
            check(order, streams, desk.board());
            boolean taken = desk.send(order);
            console.out()
                    .println(Terminal.escape("Sent \"" + order.describe() + "\" to "
                            + (none ? "no stream" : inWords(order, streams)) + "."));
            if (none) {
                console.log()
                        .println(Terminal.escape("No stream matches \"" + order.stream()
                                + "\" yet. The command holds for any that comes later."));
            } else if (!taken) {
                console.log()
                        .println(
                                "The service has not been seen to take it yet. It will, after the slabs that came before it.");
            }
        }
    }

    /** Names the streams that a command matches, or gives its pattern if they are not known. */
    static String inWords(Order order, List<String> streams) {
        return streams.isEmpty()
                ? "the streams that match \"" + order.stream() + "\""
                : Terminal.count(streams.size(), "stream") + ": "
                        + String.join(", ", streams.subList(0, Math.min(MOST_NAMED, streams.size())))
                        + (streams.size() > MOST_NAMED ? " and " + (streams.size() - MOST_NAMED) + " more" : "");
    }

    static String time(String flag, String text, ZoneId zone) {
        return Instant.ofEpochMilli(
                        Times.ago(text, System.currentTimeMillis()).orElseGet(() -> Times.ofFlag(flag, text, zone)))
                .toString();
    }

    private Order order(ZoneId zone) {
        if ((named == null) == (stream == null)) {
            throw Failure.badInput(
                    kind.label() + " needs one stream or pattern, as in: slabwatch " + kind.label() + " 'shop-*'");
        }
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("command", kind.label())
                .put("stream", named == null ? stream : named)
                .put("by", by)
                .put("comment", comment);
        if (at != null) {
            json.put("at", time("--at", at, zone));
        }
        fill(json, zone);
        try {
            return Order.givenNow(json, System.currentTimeMillis());
        } catch (IllegalArgumentException e) {
            throw Failure.badInput(String.valueOf(e.getMessage()).replaceAll("\"(until|for|incident|as)\"", "--$1"));
        }
    }
}
