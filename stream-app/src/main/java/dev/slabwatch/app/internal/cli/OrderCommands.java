package dev.slabwatch.app.internal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.board.Board;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.Detector;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that steer the running service. They are described in docs/steering.md. */
final class OrderCommands {
    private OrderCommands() {}

    /** A command that may name cells. */
    abstract static class OfCells extends OrderCommand {
        @Option(
                names = "--cells",
                paramLabel = "PATTERN",
                description = "Only these cells, such as 'checkout,*'. Default: all.")
        private List<String> cells = new ArrayList<>();

        OfCells(Console console, Order.Kind kind) {
            super(console, kind);
        }

        @Override
        void fill(ObjectNode json, ZoneId zone) {
            json.put("cells", String.join(";", cells));
        }
    }

    @Command(name = "quiet", description = "Has streams or cells neither alert nor be learned for a while.")
    static final class Quiet extends OfCells {
        @Option(names = "--for", paramLabel = "DURATION", description = "How long, such as 30m or 2h.")
        private @Nullable String length;

        @Option(
                names = {"--until", "--to"},
                paramLabel = "TIME",
                description = "When it ends, in place of --for.")
        private @Nullable String until;

        Quiet(Console console) {
            super(console, Order.Kind.QUIET);
        }

        @Override
        void fill(ObjectNode json, ZoneId zone) {
            super.fill(json, zone);
            json.put("for", length).put("until", until == null ? null : time("--until", until, zone));
        }
    }

    @Command(name = "resume", description = "Ends the quiet windows that have begun.")
    static final class Resume extends OfCells {
        Resume(Console console) {
            super(console, Order.Kind.RESUME);
        }
    }

    @Command(name = "relearn", description = "Makes what streams or cells do from now on their new normal.")
    static final class Relearn extends OfCells {
        Relearn(Console console) {
            super(console, Order.Kind.RELEARN);
        }
    }

    @Command(
            name = "mark",
            description =
                    "Marks an incident as expected, so that its like is quiet, or as real, so that it always alerts.")
    static final class Mark extends OrderCommand {
        @Parameters(
                index = "1..2",
                arity = "0..2",
                paramLabel = "INCIDENT expected|real",
                description = "The incident's number, and what it is.")
        private List<String> words = new ArrayList<>();

        @Option(names = "--incident", paramLabel = "NUMBER", description = "The incident's number, as an option.")
        private @Nullable String incident;

        @Option(names = "--as", paramLabel = "expected|real", description = "What it is, as an option.")
        private @Nullable String as;

        Mark(Console console) {
            super(console, Order.Kind.MARK);
        }

        @Override
        void fill(ObjectNode json, ZoneId zone) {
            json.put("incident", incident).put("as", as);
            words.forEach(word -> json.put(word.matches("#?\\d+") ? "incident" : "as", word.replace("#", "")));
        }

        @Override
        void check(Order order, List<String> streams, Optional<Board> board) {
            if (board.isPresent()
                    && streams.stream()
                            .flatMap(stream ->
                                    board.get().incidents(stream).stream().limit(Detector.MARKABLE_INCIDENTS))
                            .noneMatch(record -> record.incident().id() == order.incident())) {
                throw Failure.badInput(
                        "incident #" + order.incident() + " is not among the " + Detector.MARKABLE_INCIDENTS
                                + " latest of " + inWords(order, streams) + "; slabwatch incidents lists them");
            }
        }
    }

    @Command(name = "reset", description = "Has streams forget all that they have learned, and warm up again.")
    static final class Reset extends OrderCommand {
        @Option(
                names = {"--yes", "-y"},
                description = "Does not ask first.")
        private boolean yes;

        Reset(Console console) {
            super(console, Order.Kind.RESET);
        }

        @Override
        void fill(ObjectNode json, ZoneId zone) {}

        @Override
        void check(Order order, List<String> streams, Optional<Board> board) {
            if (!yes) {
                console.log()
                        .print(Terminal.escape(
                                "Forget all that has been learned of " + inWords(order, streams) + "? [y/N] "));
                console.log().flush();
                if (!console.answer().get().strip().matches("(?i)y|yes")) {
                    throw Failure.badInput("nothing was reset; answer y, or give --yes");
                }
            }
        }
    }
}
