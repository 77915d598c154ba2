package dev.slabwatch.model.fit;

/** How RTCUR samples: once or anew in each sweep, and fibres drawn on their own or through the core (Chidori). */
public enum CurVariant {
    FIXED_FIBER,
    FIXED_CHIDORI,
    RESAMPLED_FIBER,
    RESAMPLED_CHIDORI
}
