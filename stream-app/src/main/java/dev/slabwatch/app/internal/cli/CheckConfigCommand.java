package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.config.Rules;
import dev.slabwatch.app.internal.text.Terminal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "check-config", description = "Checks a file of settings, and names the line of any mistake.")
final class CheckConfigCommand implements Runnable {
    private final Console console;

    @Parameters(paramLabel = "FILE", description = "The YAML file.")
    private Path file = Path.of("");

    CheckConfigCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        Config config = ConfigLoader.load(Optional.of(file), Map.of(), List.of());
        Rules rules = config.rules();
        console.out()
                .println(Terminal.escape(file + " is valid, with "
                        + Terminal.count(config.connections().sources().size(), "source") + ", "
                        + Terminal.count(rules.streams().size() - 1L, "stream pattern") + " and "
                        + Terminal.count(rules.quiet().size(), "quiet window") + "."));
    }
}
