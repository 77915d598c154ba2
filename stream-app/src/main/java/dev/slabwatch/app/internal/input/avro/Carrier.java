package dev.slabwatch.app.internal.input.avro;

import java.util.Optional;
import java.util.function.Function;

/**
 * What a record says about its schemas beside its key and value.
 *
 * @param topic the one that its producer wrote to
 * @param header gives the last value of the header with a name
 */
public record Carrier(String topic, Function<String, Optional<byte[]>> header) {}
