package dev.slabwatch.benchmarks.accuracy;

/** What is measured on a family of real streams, in the table's order. Each is defined in docs/accuracy.md. */
enum Measure {
    AVERAGE_PRECISION("Average precision"),
    CAUGHT("Incidents caught"),
    FALSE_INCIDENTS("False incidents per 1,000 slabs"),
    FALSE_INCIDENTS_AT_RARER_RATE("The same at rate " + FamilyTrial.RARER_RATE),
    OTHER_ALERTS("Alerts on other slabs"),
    CAUGHT_AT_EQUAL_NOISE("Caught at equal noise"),
    GUILTY_CELL_FIRST("A guilty cell is listed first");

    final String title;

    Measure(String title) {
        this.title = title;
    }
}
