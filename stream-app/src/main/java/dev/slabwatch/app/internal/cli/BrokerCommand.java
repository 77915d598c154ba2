package dev.slabwatch.app.internal.cli;

import static dev.slabwatch.app.internal.config.ServiceSettings.DATA_DIR;
import static dev.slabwatch.app.internal.config.ServiceSettings.KAFKA_PORT;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.kafka.broker.EmbeddedBroker;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;

@Command(name = "broker", description = "Runs the embedded Kafka broker alone, and prints its address.")
final class BrokerCommand extends ConfiguredCommand {
    BrokerCommand(Console console) {
        super(console, DATA_DIR, KAFKA_PORT);
    }

    @Override
    void run(Config config) {
        CompletableFuture<?> stop = console.stopRequest().get();
        try (EmbeddedBroker broker = new EmbeddedBroker(config)) {
            console.out().println(broker.address());
            stop.join();
        }
    }
}
