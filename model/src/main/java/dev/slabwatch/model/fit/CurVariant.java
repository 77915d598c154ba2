package dev.slabwatch.model.fit;

/** How RTCUR samples: once or anew in each sweep, and fibres drawn on their own or through the core (Chidori). */
public enum CurVariant {
    FIXED_FIBER,
    FIXED_CHIDORI,
    RESAMPLED_FIBER,
    RESAMPLED_CHIDORI;

    public boolean isChidori() {
        return this == FIXED_CHIDORI || this == RESAMPLED_CHIDORI;
    }

    public boolean isResampled() {
        return this == RESAMPLED_FIBER || this == RESAMPLED_CHIDORI;
    }
}
