package dev.slabwatch.app.internal.backtest.labels;

import java.util.List;

/** The labels, and where scoring starts: at slabs with at least this seq and this time. */
public record Truth(List<Label> labels, long firstSeq, long firstTime) {}
