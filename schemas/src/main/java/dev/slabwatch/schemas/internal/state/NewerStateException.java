package dev.slabwatch.schemas.internal.state;

/** Stored state that is intact, but in a format that only a later release can read. */
public final class NewerStateException extends RuntimeException {
    NewerStateException(int found, int supported) {
        super("its checkpoint has version " + found + ", but this release reads up to version " + supported);
    }
}
