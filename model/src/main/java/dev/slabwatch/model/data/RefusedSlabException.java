package dev.slabwatch.model.data;

import java.util.Locale;

/** A slab or record that cannot be judged. The message says why, in words for the person who sent it. */
public final class RefusedSlabException extends IllegalArgumentException {
    /** The kinds of refusal. */
    public enum Kind {
        MALFORMED,
        OVER_LIMIT,
        INFINITE,
        WRONG_SHAPE;

        /** Returns the name used in headers and metric labels, such as {@code over-limit}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    private final Kind kind;

    public RefusedSlabException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public static RefusedSlabException malformed(String message) {
        return new RefusedSlabException(Kind.MALFORMED, message);
    }

    public static RefusedSlabException overLimit(String message) {
        return new RefusedSlabException(Kind.OVER_LIMIT, message);
    }

    public Kind kind() {
        return kind;
    }
}
