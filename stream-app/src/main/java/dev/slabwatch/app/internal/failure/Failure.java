package dev.slabwatch.app.internal.failure;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.security.UnrecoverableKeyException;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import javax.crypto.BadPaddingException;
import org.jspecify.annotations.Nullable;

/** Ends a command with one line for the user, in place of a stack trace. */
public final class Failure extends RuntimeException {
    public static final int OTHER = 1;
    public static final int BAD_INPUT = 2;

    private final int status;

    private Failure(int status, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.status = status;
    }

    /** The user's arguments, settings or files are wrong. */
    public static Failure badInput(String message) {
        return new Failure(BAD_INPUT, message, null);
    }

    /** A file that the user named cannot be read. */
    public static Failure unreadable(Object file, IOException cause) {
        return new Failure(BAD_INPUT, "cannot read " + file + ": " + explain(cause), cause);
    }

    /** Something else is wrong, such as a broker, a port or a disk. */
    public static Failure of(String message) {
        return new Failure(OTHER, message, null);
    }

    /** As {@link #of(String)}, followed by what the deepest cause says. */
    public static Failure of(String message, Throwable cause) {
        if (isAboutJaas(cause)) {
            return badInput("sasl.jaas.config cannot be used; write it as:"
                    + " LOGIN.MODULE.CLASS required username=\"NAME\" password=\"PASSWORD\";");
        }
        return new Failure(OTHER, message + ": " + explain(cause), cause);
    }

    /** Returns the process's exit status. */
    public int status() {
        return status;
    }

    /** Kafka's complaints about a JAAS line quote its words, and any of them may be the password. */
    private static boolean isAboutJaas(Throwable error) {
        return Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                .flatMap(cause -> Arrays.stream(cause.getStackTrace()))
                .anyMatch(frame -> frame.getClassName().startsWith("org.apache.kafka.common.security.Jaas"));
    }

    private static String explain(Throwable error) {
        Throwable root = error;
        while (root.getCause() != null && !(root instanceof Failure)) {
            root = root.getCause();
        }
        if (root instanceof NoSuchFileException) {
            return "there is no such file or folder";
        }
        if (root instanceof AccessDeniedException) {
            return "permission is denied";
        }
        if (root instanceof FileAlreadyExistsException) {
            return "a file is in the way at " + root.getMessage();
        }
        if (root instanceof UnrecoverableKeyException || root instanceof BadPaddingException) {
            return "the password of a TLS key store, trust store or key is wrong";
        }
        return root.getMessage() == null ? root.toString() : root.getMessage();
    }
}
