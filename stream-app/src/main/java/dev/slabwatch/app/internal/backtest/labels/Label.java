package dev.slabwatch.app.internal.backtest.labels;

import java.util.Optional;

/**
 * One known incident.
 *
 * @param place where in its file it stands
 * @param stream absent if it holds for every stream
 * @param byTime whether the ends, which are both included, are times or seqs
 */
public record Label(String place, Optional<String> stream, boolean byTime, long from, long to) {}
