package dev.slabwatch.app.internal.cli;

import static dev.slabwatch.app.internal.config.ServiceSettings.BOOTSTRAP_SERVER;
import static dev.slabwatch.app.internal.config.ServiceSettings.KAFKA_PORT;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.kafka.client.Tail;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "tail", description = "Prints verdicts as they are committed.")
final class TailCommand extends ConfiguredCommand {
    @Option(names = "--json", description = "Prints JSON Lines, as the topic holds them.")
    private boolean json;

    @Option(names = "--from-beginning", description = "Starts at the oldest verdict.")
    private boolean fromBeginning;

    @Option(names = "--count", paramLabel = "N", description = "Stops after printing N verdicts.")
    private long count = Long.MAX_VALUE;

    @Option(names = "--alerts-only", description = "Prints only alerts.")
    private boolean alertsOnly;

    @Option(names = "--stream", paramLabel = "NAME", description = "Prints only this stream's verdicts.")
    private @Nullable String stream;

    TailCommand(Console console) {
        super(console, BOOTSTRAP_SERVER, KAFKA_PORT);
    }

    @Override
    void run(Config config) {
        if (count < 0) {
            throw Failure.badInput("--count is " + count + ", but must be 0 or more");
        }
        new Tail(fromBeginning, json, count, this::isWanted)
                .run(config, console.out(), console.log(), console.stopRequest().get());
    }

    private boolean isWanted(VerdictRecord record) {
        return (stream == null || stream.equals(record.stream()))
                && (!alertsOnly || record.verdict().status() == Verdict.Status.ALERT);
    }
}
