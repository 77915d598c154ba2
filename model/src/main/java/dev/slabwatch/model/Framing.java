package dev.slabwatch.model;

import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.kind.Thumbnails;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;

/** Tells video frames from other slabs, and scales them down, just as a {@link Detector} with the same settings does. */
public final class Framing {
    private final DetectorSettings.Frames frames;
    private final int width;
    private final double missingValue;

    /** Takes {@code frames}, {@code frame-width} and {@code missing-value} from these {@link DetectorSettings}. */
    public Framing(Settings settings) {
        frames = settings.get(DetectorSettings.FRAMES);
        width = settings.get(DetectorSettings.FRAME_WIDTH)
                .filter(unused -> frames != DetectorSettings.Frames.NO)
                .orElse(Integer.MAX_VALUE);
        missingValue = settings.get(DetectorSettings.MISSING_VALUE).orElse(Double.NaN);
    }

    /** Says whether a stream that starts with this slab is taken for video. */
    public boolean isFrame(Slab slab) {
        return StreamKind.isFrame(slab, frames);
    }

    /** Returns a frame scaled down to {@code frame-width}, and any other slab as it is. */
    public Slab shrink(Slab slab) {
        return Thumbnails.shrink(slab, width, missingValue);
    }
}
