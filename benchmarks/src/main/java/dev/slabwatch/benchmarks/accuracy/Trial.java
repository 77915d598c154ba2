package dev.slabwatch.benchmarks.accuracy;

import java.util.List;

/** The measurements on one data set. */
interface Trial {
    List<AccuracyRow> run();
}
