package dev.slabwatch.app.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a small text file as editors and shells save one: in UTF-8, or in UTF-16 with a byte order mark. */
public final class SavedText {
    private SavedText() {}

    /** Returns the text without its byte order mark. Bytes that cannot be decoded become U+FFFD. */
    public static String read(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        boolean wide = bytes.length > 1 && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] == -2 && bytes[1] == -1));
        return new String(bytes, wide ? StandardCharsets.UTF_16 : UTF_8).replaceFirst("^\ufeff", "");
    }
}
