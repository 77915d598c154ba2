package dev.slabwatch.app.internal.service.state;

/** The detector threw something other than a refusal. The slab was not stored, and the detector is dropped. */
public final class DetectorFault extends RuntimeException {
    DetectorFault(RuntimeException cause) {
        super(cause);
    }
}
