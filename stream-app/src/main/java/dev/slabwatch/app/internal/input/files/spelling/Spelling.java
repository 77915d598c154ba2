package dev.slabwatch.app.internal.input.files.spelling;

import java.nio.charset.Charset;
import java.util.Optional;

/** What the user has said of how a text file is written. Whatever is empty is worked out from the file. */
public record Spelling(
        Optional<Charset> encoding,
        Optional<Character> delimiter,
        Optional<Integer> headerLine,
        Optional<Decimal> decimal,
        Optional<DateOrder> dateOrder,
        Optional<NumericTime> timeUnit) {
    public static final Spelling UNSTATED = new Spelling(
            Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
}
