package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.board.BoardTables;
import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.NamePattern;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.kafka.client.BoardReader;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.schemas.IncidentCodec;
import dev.slabwatch.schemas.IncidentRecord;
import java.util.EnumSet;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "incidents", description = "Lists all instances' incidents: the open ones, and then the newest first.")
final class IncidentsCommand extends ConfiguredCommand {
    @Option(
            names = "--stream",
            paramLabel = "PATTERN",
            description = "Lists only these streams' incidents. * stands for any text.")
    private String streams = "*";

    @Option(names = "--open", description = "Lists only open incidents.")
    private boolean open;

    @Option(names = "--json", description = "Prints JSON Lines, as the topic holds them.")
    private boolean json;

    IncidentsCommand(Console console) {
        super(console, ServiceSettings.BOOTSTRAP_SERVER, ServiceSettings.KAFKA_PORT);
    }

    @Override
    void run(Config config) {
        List<IncidentRecord> found =
                BoardReader.read(config, EnumSet.of(Posting.Topic.INCIDENTS))
                        .incidents(new NamePattern(streams)::matches)
                        .stream()
                        .filter(record -> !open || record.incident().isOpen())
                        .toList();
        if (found.isEmpty()) {
            console.log()
                    .println(Terminal.escape("There is no " + (open ? "open " : "") + "incident"
                            + (streams.equals("*") ? "." : " in a stream that matches \"" + streams + "\".")));
        } else if (json) {
            found.forEach(record -> console.out().println(new String(IncidentCodec.encode(record), UTF_8)));
        } else {
            BoardTables.ofIncidents(found).forEach(console.out()::println);
        }
    }
}
