package dev.slabwatch.app.internal.input.events;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slabwatch.app.internal.config.Condition;
import java.math.BigDecimal;
import java.util.Optional;

/** The fields of one event. A dot is part of a field's name where there is such a field, and otherwise a step into an object. */
record EventFields(JsonNode event) implements Condition.Fields {
    /** No number has more characters than this, and a longer text would be slow to read as one. */
    private static final int LONGEST_NUMBER = 1000;

    /** Returns a field's value, which is a missing node if there is no such field. */
    JsonNode find(String field) {
        return find(event, field);
    }

    /** Returns the single value of a field that this setting names, or throws {@link RefusedSlabException}. */
    String required(String field, String setting) {
        JsonNode node = find(field);
        if (node.isMissingNode() || node.isNull()) {
            throw malformed("the event has no field \"" + field + "\", which " + setting + " names");
        }
        if (node.isContainerNode()) {
            throw malformed("field \"" + field + "\" is a list or an object, but " + setting + " needs a single value"
                    + (node.has("scale") ? ConnectEnvelope.DECIMAL_CURE : ""));
        }
        return node.asText();
    }

    @Override
    public Optional<String> text(String field) {
        JsonNode node = find(field);
        return node.isMissingNode() || node.isNull() ? Optional.empty() : Optional.of(node.asText());
    }

    @Override
    public double number(String field) {
        String text = text(field).orElse("").strip();
        try {
            return text.isEmpty() || text.length() > LONGEST_NUMBER ? Double.NaN : new BigDecimal(text).doubleValue();
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    private static JsonNode find(JsonNode object, String path) {
        JsonNode found = object.path(path);
        for (int dot = path.indexOf('.'); found.isMissingNode() && dot >= 0; dot = path.indexOf('.', dot + 1)) {
            found = find(object.path(path.substring(0, dot)), path.substring(dot + 1));
        }
        return found;
    }
}
