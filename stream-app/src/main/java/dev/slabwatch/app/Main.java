package dev.slabwatch.app;

import dev.slabwatch.app.internal.cli.Console;
import dev.slabwatch.app.internal.cli.SlabwatchCommand;

/** The {@code slabwatch} program. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(SlabwatchCommand.execute(Console.ofProcess(), arguments));
    }
}
