package dev.slabwatch.app.internal.input.events;

/**
 * The wall clock's word that a stream has gone quiet. Nothing else that shapes a slab is missing from the events topic,
 * so a replay that applies the same closings makes the same slabs.
 *
 * @param afterOffset the closing follows the record with this offset, in the stream's partition of the events topic
 * @param now the wall clock's time
 * @param live whether the stream's events were current when they came, as against a backfill
 */
public record Closing(long afterOffset, long now, boolean live) {
    /** Carries the closing, as text, on each slab and dead letter that it brings about. */
    public static final String HEADER = "slabwatch-closing";

    /** Reads what {@link #text} wrote. */
    public static Closing parse(String text) {
        String[] words = text.split(" ", -1);
        if (words.length != 3) {
            throw new IllegalArgumentException("\"" + text + "\" is not a closing");
        }
        return new Closing(Long.parseLong(words[0]), Long.parseLong(words[1]), words[2].equals("live"));
    }

    public String text() {
        return afterOffset + " " + now + (live ? " live" : " backfill");
    }
}
