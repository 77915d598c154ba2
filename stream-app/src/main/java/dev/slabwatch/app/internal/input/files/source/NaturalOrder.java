package dev.slabwatch.app.internal.input.files.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists a folder as people number files: 2 before 10. */
public final class NaturalOrder {
    private static final Pattern NUMBER = Pattern.compile("0*(\\d+)");

    private NaturalOrder() {}

    /** Returns the folder's files, but for hidden ones and the lock files of office programs. */
    public static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> listing = Files.list(folder)) {
            return listing.filter(
                            file -> !name(file).startsWith(".") && !name(file).startsWith("~$"))
                    .filter(Files::isRegularFile)
                    .map(file -> Map.entry(sortKey(file), file))
                    .sorted(Map.Entry.<String, Path>comparingByKey()
                            .thenComparing(Map.Entry::getValue, Comparator.naturalOrder()))
                    .map(Map.Entry::getValue)
                    .toList();
        }
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    /** Puts each number's length before it, so that numbers sort by value. */
    private static String sortKey(Path file) {
        return NUMBER.matcher(name(file).toLowerCase(Locale.ROOT))
                .replaceAll(number -> (1000 + number.group(1).length()) + number.group(1));
    }
}
