package dev.slabwatch.app.internal.files;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.intake.Intake;
import dev.slabwatch.model.data.RefusedSlabException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One image a slab. */
final class ImageFiles implements SlabSource {
    private static final Pattern IMAGE_NAME = Pattern.compile("(?is)[^.].*\\.(png|jpe?g)");
    private static final Pattern NUMBER = Pattern.compile("0*(\\d+)");

    private final Iterator<Path> files;
    private final Intake intake;

    ImageFiles(List<Path> files, Intake intake) {
        this.files = files.iterator();
        this.intake = intake;
    }

    /** Returns a folder's images by name, with 2 before 10. Hidden files and other kinds are passed over. */
    static ImageFiles inFolder(Path folder, Intake intake) throws IOException {
        try (Stream<Path> listing = Files.list(folder)) {
            List<Path> images = listing.filter(file ->
                            IMAGE_NAME.matcher(file.getFileName().toString()).matches())
                    .filter(Files::isRegularFile)
                    .map(file -> Map.entry(sortKey(file), file))
                    .sorted(Map.Entry.<String, Path>comparingByKey()
                            .thenComparing(Map.Entry::getValue, Comparator.naturalOrder()))
                    .map(Map.Entry::getValue)
                    .toList();
            if (images.isEmpty()) {
                throw Failure.badInput("the folder " + folder + " holds no PNG or JPEG images");
            }
            return new ImageFiles(images, intake);
        }
    }

    @Override
    public Optional<Entry> next() throws IOException {
        if (!files.hasNext()) {
            return Optional.empty();
        }
        Path file = files.next();
        try {
            intake.checkSize(Files.size(file));
        } catch (RefusedSlabException e) {
            return Optional.of(new Entry.Bad(file.toString(), Optional.empty(), e));
        }
        return Optional.of(Entry.decode(file.toString(), Files.readAllBytes(file), intake));
    }

    @Override
    public void close() {}

    /** Puts each number's length before it, so that numbers sort by value. */
    private static String sortKey(Path file) {
        return NUMBER.matcher(file.getFileName().toString().toLowerCase(Locale.ROOT))
                .replaceAll(number -> (1000 + number.group(1).length()) + number.group(1));
    }
}
