package dev.slabwatch.schemas.internal.slab;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The {@code values} field: lists nested one to three deep, all of one length at each depth. */
final class JsonValues {
    private final JsonNumbers numbers;
    private final int[] lengths = {-1, -1, -1};

    /** The depth at which numbers lie; 0 until the first is seen. */
    private int axes;

    JsonValues(JsonParser json, CellLimit limit) throws IOException {
        numbers = new JsonNumbers(limit);
        if (!json.isExpectedStartArrayToken()) {
            throw malformed("\"values\" must be a list, such as [[1, 2], [3, 4]]");
        }
        readList(json, 0);
    }

    /** Returns the slab. A declared shape folds a flat list, and must agree with a nested one. */
    Slab slab(@Nullable Shape declared) {
        Shape nested = Shape.of(Arrays.copyOf(lengths, axes));
        if (declared != null && axes > 1 && !declared.equals(nested)) {
            throw malformed("\"shape\" is " + declared + " but \"values\" is " + nested);
        }
        return Slab.dense(declared == null ? nested : declared, numbers.toArray());
    }

    private void readList(JsonParser json, int axis) throws IOException {
        int length = 0;
        for (; json.nextToken() != JsonToken.END_ARRAY; length++) {
            boolean list = json.isExpectedStartArrayToken();
            if (axes == 0 && !list) {
                axes = axis + 1;
            }
            if (axes != 0 && list == (axis + 1 == axes)) {
                throw malformed("\"values\" mixes numbers and lists at " + JsonNumbers.path(json));
            }
            if (!list) {
                numbers.add(JsonNumbers.value(json));
            } else if (axis + 1 < Slab.MAX_AXES) {
                readList(json, axis + 1);
            } else {
                throw malformed("a slab has one to three axes, but \"values\" is nested deeper");
            }
        }
        if (length == 0) {
            throw malformed("the list at " + JsonNumbers.path(json) + " is empty");
        }
        if (lengths[axis] >= 0 && lengths[axis] != length) {
            throw malformed("the list at " + JsonNumbers.path(json) + " has " + length
                    + " entries but those before it have " + lengths[axis] + "; send null for a missing cell");
        }
        lengths[axis] = length;
    }
}
