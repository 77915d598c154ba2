package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.board.Board;
import dev.slabwatch.app.internal.board.BoardTables;
import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.board.StreamEntry;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.NamePattern;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.kafka.client.BoardReader;
import dev.slabwatch.app.internal.text.Terminal;
import java.util.EnumSet;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "streams", description = "Lists all instances' streams, with what is wrong now first.")
final class StreamsCommand extends ConfiguredCommand {
    @Option(
            names = "--stream",
            paramLabel = "PATTERN",
            description = "Lists only these streams. * stands for any text.")
    private String streams = "*";

    @Option(names = "--json", description = "Prints JSON Lines, one for each stream.")
    private boolean json;

    StreamsCommand(Console console) {
        super(console, ServiceSettings.BOOTSTRAP_SERVER, ServiceSettings.KAFKA_PORT);
    }

    @Override
    void run(Config config) {
        Board board = BoardReader.read(config, EnumSet.allOf(Posting.Topic.class));
        long now = System.currentTimeMillis();
        List<StreamEntry> found = board.streams(new NamePattern(streams)::matches, now);
        if (found.isEmpty()) {
            console.log()
                    .println(Terminal.escape(
                            streams.equals("*")
                                    ? "No stream has been judged yet."
                                    : "No stream matches \"" + streams + "\"."));
        } else if (json) {
            found.forEach(entry -> console.out().println(entry.toJson()));
        } else {
            BoardTables.ofStreams(found, now).forEach(console.out()::println);
        }
    }
}
