package dev.slabwatch.app.internal.cli;

import static dev.slabwatch.app.internal.config.ServiceSettings.BOOTSTRAP_SERVER;
import static dev.slabwatch.app.internal.config.ServiceSettings.DATA_DIR;
import static dev.slabwatch.app.internal.config.ServiceSettings.HTTP_PORT;
import static dev.slabwatch.app.internal.config.ServiceSettings.KAFKA_PORT;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.service.Reloader;
import dev.slabwatch.app.internal.service.Service;
import java.nio.file.Files;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;

@Command(name = "run", description = "Runs the service, with an embedded broker unless --bootstrap-server names one.")
final class RunCommand extends ConfiguredCommand {
    RunCommand(Console console) {
        super(console, BOOTSTRAP_SERVER, DATA_DIR, HTTP_PORT, KAFKA_PORT);
    }

    @Override
    void run(Config config) {
        CompletableFuture<?> stop = console.stopRequest().get();
        Optional<Reloader> reloader =
                file().filter(Files::isRegularFile).map(path -> new Reloader(path, config, this::load));
        reloader.ifPresent(own -> console.onHangUp().accept(own::ask));
        try (Service service = new Service(config)) {
            reloader.ifPresent(service::follow);
            service.runUntil(stop);
        }
    }
}
