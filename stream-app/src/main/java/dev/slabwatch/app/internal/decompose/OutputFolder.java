package dev.slabwatch.app.internal.decompose;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.slabwatch.app.internal.failure.Failure;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder that gets all of a run's files or none. They are written in a hidden draft folder inside it, and moved up by
 * {@link #commit}. That replaces the files which the previous summary lists, and no others.
 */
public final class OutputFolder implements AutoCloseable {
    static final String SUMMARY = "summary.json";
    static final String LIST_FIELD = "decomposeFiles";

    private static final String DRAFT = ".decompose-draft-";

    /** However a summary has been edited, nothing else is deleted on its word. */
    private static final Pattern OWN_NAME = Pattern.compile(
            "(weights|members|outliers|core|factor-[a-z]+)\\.csv|(low-rank|sparse)\\.npy|(back|fore)ground/\\d+\\.png");

    private final Path folder;
    private final Path input;
    private final List<Path> madeFolders = new ArrayList<>();
    private final List<String> created = new ArrayList<>();
    private final Thread onExit = new Thread(this::discard);
    private @Nullable Path draft;

    /** Opens the folder at once, so that a bad one fails before a long fit. {@code input} is never replaced. */
    public OutputFolder(Path folder, Path input) {
        this.folder = folder;
        this.input = input;
        Runtime.getRuntime().addShutdownHook(onExit);
        try {
            open();
        } catch (IOException e) {
            close();
            throw Failure.badInput(
                    String.valueOf(Failure.of("cannot write to " + folder, e).getMessage()));
        }
    }

    private synchronized void open() throws IOException {
        for (Path path = folder.toAbsolutePath(); path != null && !exists(path); path = path.getParent()) {
            madeFolders.add(path);
        }
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        try (Stream<Path> listing = Files.list(folder)) {
            listing.filter(OutputFolder::isAbandoned).forEach(OutputFolder::deleteTree);
        }
        draft = Files.createTempDirectory(
                folder, DRAFT + ProcessHandle.current().pid() + "-");
    }

    /** Throws a {@link Failure} if writing these files and the summary would destroy the input, or another's file. */
    void requireFree(Collection<String> names) {
        Set<String> own = previous(folder);
        for (String name : Stream.concat(names.stream(), Stream.of(SUMMARY)).toList()) {
            Path parent = parent(folder.resolve(name));
            boolean blocked = exists(parent) && !Files.isDirectory(parent);
            if (blocked || (exists(folder.resolve(name)) && !own.contains(name))) {
                throw Failure.badInput((blocked ? parent : folder.resolve(name))
                        + " is in the way, and decompose did not write it; move it, or give another --out");
            }
        }
        if (own.stream().map(folder::resolve).anyMatch(this::isInput)) {
            throw Failure.badInput(
                    input + " is a result in " + folder + " that this run would replace; give another --out");
        }
    }

    /** Starts a file. Any thread may call this. */
    synchronized OutputStream create(String name) throws IOException {
        Path file = draft().resolve(name);
        Files.createDirectories(parent(file));
        created.add(name);
        return new BufferedOutputStream(Files.newOutputStream(file), 1 << 16);
    }

    synchronized List<String> created() {
        return created.stream().sorted().toList();
    }

    /** Puts the new files in place of the old. A signal that comes meanwhile waits for the end. */
    synchronized void commit() throws IOException {
        Path from = draft();
        requireFree(created);
        for (String name : previous(folder)) {
            if (!name.equals(SUMMARY) && Files.deleteIfExists(folder.resolve(name)) && name.contains("/")) {
                deleteIfEmpty(parent(folder.resolve(name)));
            }
        }
        // The summary goes first, so that even after a crash every file here is on its list.
        for (String name : created.stream()
                .sorted(Comparator.comparing(name -> !name.equals(SUMMARY)))
                .toList()) {
            Path parent = parent(folder.resolve(name));
            if (!Files.isDirectory(parent)) {
                Files.createDirectory(parent);
            }
            Files.move(from.resolve(name), folder.resolve(name), StandardCopyOption.REPLACE_EXISTING);
        }
    }

    @Override
    public void close() {
        discard();
        try {
            Runtime.getRuntime().removeShutdownHook(onExit);
        } catch (IllegalStateException e) {
            // The process is ending already, and the hook finds nothing left to do.
        }
    }

    @Override
    public String toString() {
        return folder.toString();
    }

    private synchronized void discard() {
        if (draft != null) {
            deleteTree(draft);
            draft = null;
        }
        madeFolders.forEach(OutputFolder::deleteIfEmpty);
    }

    private Path draft() throws IOException {
        if (draft == null) {
            throw new IOException("the run was interrupted");
        }
        return draft;
    }

    /** Returns the files of the last run into a folder: none if there is no summary, or it is someone else's. */
    public static Set<String> previous(Path folder) {
        Set<String> names = new HashSet<>();
        try (JsonParser json =
                new JsonFactory().createParser(folder.resolve(SUMMARY).toFile())) {
            json.nextToken();
            for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
                if (json.nextToken() == JsonToken.START_ARRAY && field.equals(LIST_FIELD)) {
                    names.add(SUMMARY);
                    while (json.nextToken() == JsonToken.VALUE_STRING) {
                        if (OWN_NAME.matcher(json.getText()).matches()) {
                            names.add(json.getText());
                        }
                    }
                }
                json.skipChildren();
            }
            return names;
        } catch (IOException e) {
            return Set.of();
        }
    }

    private boolean isInput(Path file) {
        try {
            return Files.isSameFile(file, input) || Files.isSameFile(parent(file), input);
        } catch (IOException e) {
            return false;
        }
    }

    /** Says whether this is the draft of a process that was killed outright. */
    private static boolean isAbandoned(Path path) {
        Matcher name =
                Pattern.compile(Pattern.quote(DRAFT) + "(\\d{1,18})-\\d+").matcher(String.valueOf(path.getFileName()));
        return name.matches() && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty();
    }

    private static Path parent(Path file) {
        return Objects.requireNonNull(file.toAbsolutePath().getParent());
    }

    private static boolean exists(Path path) {
        return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
    }

    private static void deleteIfEmpty(Path folder) {
        try {
            if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
                Files.delete(folder);
            }
        } catch (IOException e) {
            // It holds files, which stay.
        }
    }

    private static void deleteTree(Path root) {
        try (Stream<Path> tree = Files.walk(root)) {
            for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(path);
            }
        } catch (IOException | UncheckedIOException e) {
            // A draft is hidden, and the next run tries again.
        }
    }
}
