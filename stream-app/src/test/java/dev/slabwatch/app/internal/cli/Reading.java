package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.input.files.SlabFile;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.model.data.Slab;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;

/** All that a file gives when it is opened with a command's file options. */
record Reading(List<Slab> slabs, List<String> bad, String log) {
    static Reading of(Path path, String flags, String... settings) {
        StringWriter log = new StringWriter();
        List<Slab> slabs = new ArrayList<>();
        List<String> bad = new ArrayList<>();
        try (SlabFile file = open(path, flags, log, settings)) {
            for (Optional<FileEntry> entry = file.next(); entry.isPresent(); entry = file.next()) {
                if (entry.get() instanceof FileEntry.Bad fault) {
                    bad.add(fault.place().replace(path.getParent() + "/", "") + ": "
                            + fault.refusal().getMessage());
                } else {
                    slabs.add(((FileEntry.Good) entry.get()).slab());
                }
            }
        }
        return new Reading(slabs, bad, log.toString());
    }

    static SlabFile open(Path path, String flags, StringWriter log, String... settings) {
        FileOptions options = new FileOptions();
        new CommandLine(options)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .parseArgs(flags.isBlank() ? new String[0] : flags.strip().split(" +"));
        return options.open(path, Samples.config(settings), new PrintWriter(log, true));
    }

    /** Returns each slab as its time, names and values. */
    List<String> text() {
        return slabs.stream()
                .map(slab ->
                        slab.time().stream()
                                        .mapToObj(time -> Instant.ofEpochMilli(time) + " ")
                                        .findFirst()
                                        .orElse("") + slab.names() + " " + Arrays.toString(slab.toArray()))
                .toList();
    }
}
