package dev.slabwatch.app.internal.input.files.source;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** What a reader decided or left out. Each note is announced at once, and kept for a summary. */
public final class Notes {
    private static final int MAX_PER_KIND = 10;

    /** One remark. Its kind is a word for programs, listed in docs/files.md. */
    public record Note(String kind, String message) {}

    private final Consumer<String> announce;
    private final List<Note> kept = new ArrayList<>();
    private final Map<String, Long> counts = new HashMap<>();

    public Notes(Consumer<String> announce) {
        this.announce = announce;
    }

    public void add(String kind, String message) {
        long count = counts.merge(kind, 1L, Long::sum);
        if (count <= MAX_PER_KIND + 1) {
            Note note =
                    new Note(kind, count <= MAX_PER_KIND ? message : "further \"" + kind + "\" notes are not shown");
            kept.add(note);
            announce.accept(note.message());
        }
    }

    /** Writes these notes into the open object of a summary.json. */
    public static void write(List<Note> notes, JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("notes");
        for (Note note : notes) {
            json.writeStartObject();
            json.writeStringField("kind", note.kind());
            json.writeStringField("message", note.message());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    public List<Note> all() {
        return List.copyOf(kept);
    }
}
