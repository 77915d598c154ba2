package dev.slabwatch.app.internal.decompose;

import dev.slabwatch.app.internal.decompose.stack.Transform;
import dev.slabwatch.model.data.Shape;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Writes each frame's background, and its foreground: the frame's own pixels where any channel is an outlier. */
final class Pictures {
    private static final int WHITE = 255;
    private static final int OPAQUE = 0xff000000;

    private final Result result;
    private final Transform transform;
    private final int channels;
    private final double black;
    private final double gain;

    /** Values that look like bytes are drawn as they are. Others, such as 0 to 1, are stretched from black to white. */
    Pictures(Result result) {
        this.result = result;
        transform = result.data().transform();
        channels = result.data().slabShape().length(2);
        float least = 0;
        float most = 0;
        for (float[] slab : result.data().tensor().slabs()) {
            for (float value : slab) {
                least = value < least ? value : least;
                most = value > most ? value : most;
            }
        }
        black = transform.undo(least);
        double range = transform.undo(most) - black;
        gain = black == 0 && range > 1.5 && range < WHITE + 0.5 ? 1 : WHITE / range;
    }

    static String background(int seq) {
        return String.format(Locale.ROOT, "background/%06d.png", seq);
    }

    static String foreground(int seq) {
        return String.format(Locale.ROOT, "foreground/%06d.png", seq);
    }

    void write(OutputFolder folder) {
        IntStream.range(0, result.slabs()).parallel().forEach(seq -> draw(seq, folder));
    }

    private void draw(int seq, OutputFolder folder) {
        float[] values = result.data().tensor().slabs()[seq];
        float[] expected = result.found().lowRank(seq);
        float[] z = result.found().z(seq);
        int[] still = new int[values.length / channels];
        int[] moving = new int[still.length];
        Arrays.setAll(still, pixel -> colour(expected, pixel));
        for (int k = 0; k < z.length; k++) {
            if (result.isOutlier(z[k])) {
                moving[k / channels] = colour(values, k / channels);
            }
        }
        save(still, BufferedImage.TYPE_INT_RGB, folder, background(seq));
        save(moving, BufferedImage.TYPE_INT_ARGB, folder, foreground(seq));
    }

    private int colour(float[] slab, int pixel) {
        int colour = 0;
        for (int band = 0; band < 3; band++) {
            double level = gain * (transform.undo(slab[pixel * channels + (channels < 3 ? 0 : band)]) - black);
            colour = (colour << 8) | (int) Math.round(Math.max(0, Math.min(WHITE, level)));
        }
        return OPAQUE | colour;
    }

    private void save(int[] pixels, int type, OutputFolder folder, String name) {
        Shape shape = result.data().slabShape();
        BufferedImage image = new BufferedImage(shape.length(1), shape.length(0), type);
        image.getRaster().setDataElements(0, 0, image.getWidth(), image.getHeight(), pixels);
        try (OutputStream file = folder.create(name);
                ImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
            ImageIO.write(image, "png", out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
