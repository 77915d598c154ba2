package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.config.Assignment;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.settings.PerMode;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.SettingException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** A command that takes settings. Some have flags of their own, which are short for {@code --set}. */
abstract class ConfiguredCommand implements Runnable {
    final Console console;

    private final List<Setting<?>> flags;
    private final List<Assignment> flagValues = new ArrayList<>();

    @Option(names = "--config", paramLabel = "FILE", order = 90, description = "A YAML file of settings.")
    private @Nullable Path file;

    @Option(names = "--set", paramLabel = "NAME=VALUE", order = 91, description = "A setting; see docs/settings.md.")
    private List<String> assignments = new ArrayList<>();

    ConfiguredCommand(Console console, Setting<?>... flags) {
        this.console = console;
        this.flags = List.of(flags);
    }

    abstract void run(Config config);

    /** Returns this command as picocli sees it, with an option made from the definition of each flag's setting. */
    final CommandSpec spec() {
        CommandSpec spec = CommandSpec.forAnnotatedObject(this);
        for (Setting<?> setting : flags) {
            Optional<String> implied = impliedValue(setting);
            spec.addOption(OptionSpec.builder("--" + setting.name())
                    .type(String.class)
                    .paramLabel(label(setting))
                    .order(80)
                    .arity(implied.isPresent() ? "0..1" : "1")
                    .description(help(setting))
                    .parameterConsumer((arguments, option, command) -> {
                        boolean bare =
                                implied.isPresent() && (arguments.isEmpty() || !isValue(setting, arguments.peek()));
                        if (!bare && arguments.isEmpty()) {
                            throw new ParameterException(
                                    command.commandLine(), "--" + setting.name() + " needs a value");
                        }
                        String value = bare ? implied.orElseThrow() : arguments.pop();
                        flagValues.add(new Assignment(setting.name(), value, "--" + setting.name()));
                    })
                    .build());
        }
        return spec;
    }

    /** Returns what the help says of a flag. */
    String help(Setting<?> setting) {
        return setting.description().replace("`", "") + " Default: " + defaultText(setting) + ".";
    }

    /** Returns the value of a flag that may stand alone. */
    Optional<String> impliedValue(Setting<?> setting) {
        return Optional.empty();
    }

    /** Returns what the help gives as a flag's default. */
    String defaultText(Setting<?> setting) {
        return setting.defaultText();
    }

    @Override
    public final void run() {
        Config config = load();
        configureLogs(config);
        run(config);
    }

    /** Returns the file of {@code --config}. */
    final Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    /** Reads the settings, with the file as it is now. */
    final Config load() {
        List<Assignment> given = new ArrayList<>();
        for (String assignment : assignments) {
            int equals = assignment.indexOf('=');
            if (equals < 1) {
                throw Failure.badInput("--set takes NAME=VALUE, such as rank=8, but got \""
                        + assignment.replaceFirst("(?s)[^\\w.-].*", "…") + "\"");
            }
            given.add(
                    new Assignment(assignment.substring(0, equals).strip(), assignment.substring(equals + 1), "--set"));
        }
        given.addAll(flagValues);
        return ConfigLoader.load(file(), console.environment(), given);
    }

    private static void configureLogs(Config config) {
        // The logger reads these once, when the first class that logs is loaded.
        System.setProperty(
                "org.slf4j.simpleLogger.defaultLogLevel",
                config.get(ServiceSettings.KAFKA_LOG_LEVEL).name());
        System.setProperty(
                "org.slf4j.simpleLogger.log.dev.slabwatch",
                config.get(ServiceSettings.LOG_LEVEL).name());
        if (config.get(ServiceSettings.KAFKA_LOG_LEVEL) == ServiceSettings.LogLevel.ERROR) {
            // It logs each failed login, which also ends the command with a clearer line.
            System.setProperty("org.slf4j.simpleLogger.log.org.apache.kafka.clients.NetworkClient", "off");
        }
    }

    private static boolean isValue(Setting<?> setting, String argument) {
        try {
            setting.parse(argument);
            return true;
        } catch (SettingException e) {
            return false;
        }
    }

    private static String label(Setting<?> setting) {
        if (setting.parse(setting.defaultText()) instanceof PerMode) {
            return "MODES";
        }
        return setting.name().substring(setting.name().lastIndexOf('-') + 1).toUpperCase(Locale.ROOT);
    }
}
