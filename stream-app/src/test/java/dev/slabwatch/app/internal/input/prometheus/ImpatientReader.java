package dev.slabwatch.app.internal.input.prometheus;

import java.util.List;

/** A host that writes all that it hears into a list, and never waits. */
record ImpatientReader(List<String> log) implements QueryReader {
    @Override
    public boolean sleep(long millis) {
        return true;
    }

    @Override
    public void note(String text) {
        log.add("note: " + text);
    }

    @Override
    public void failing(String trouble) {
        log.add(trouble);
    }
}
