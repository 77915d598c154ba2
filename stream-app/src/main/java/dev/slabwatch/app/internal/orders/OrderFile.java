package dev.slabwatch.app.internal.orders;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.text.SavedText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a file of commands, one JSON object to a line. */
public final class OrderFile {
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private OrderFile() {}

    /** Returns the commands, each of which acts at its own {@code at}. A bad line fails the whole file. */
    public static List<Order> read(Path file) {
        List<String> lines;
        try {
            lines = SavedText.read(file).replace("\ufeff", "").lines().toList();
        } catch (IOException e) {
            throw Failure.unreadable(file, e);
        }
        List<Order> orders = new ArrayList<>();
        for (int n = 0; n < lines.size(); n++) {
            String place = file + ", line " + (n + 1);
            try {
                if (!lines.get(n).isBlank()) {
                    JsonNode json = JSON.readTree(lines.get(n));
                    orders.add(
                            Order.parse(json instanceof ObjectNode object ? object.without("immediate") : json, place));
                }
            } catch (IOException e) {
                throw Failure.badInput(place + ": it is not one JSON object; write each command on a line of its own");
            } catch (IllegalArgumentException e) {
                throw Failure.badInput(place + ": " + e.getMessage());
            }
        }
        return orders;
    }
}
