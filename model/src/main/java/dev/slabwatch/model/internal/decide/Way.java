package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.internal.memory.Fault;

/** How a place is off. The names are part of the stored format. */
enum Way {
    UP,
    DOWN,
    STUCK,
    MISSING,
    CALM;

    static Way of(double change) {
        return change > 0 ? UP : DOWN;
    }

    static Way of(Fault fault) {
        return fault.check().isOfRuns() ? valueOf(fault.check().name()) : of(fault.limit());
    }

    static Way of(OffCell cell) {
        return switch (cell.form()) {
            case STUCK, MISSING, CALM -> valueOf(cell.form().name());
            default -> of(cell.value() - cell.expected());
        };
    }

    /** Says whether the place is too high or too low. */
    boolean isOfLevel() {
        return this == UP || this == DOWN;
    }
}
