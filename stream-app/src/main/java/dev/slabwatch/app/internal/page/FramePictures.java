package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Runs;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.awt.image.BufferedImage;
import java.awt.image.WritableRaster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.DoubleSummaryStatistics;
import java.util.stream.LongStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Draws a frame of video as three small images: the frame, the model's background, and the mask of outliers. */
final class FramePictures {

    private static final int LONGEST_SIDE = 320;

    private FramePictures() {}

    static ObjectNode of(Comparison comparison, Runs outliers) {
        Shape shape = comparison.observed().shape();
        int step = (Math.max(shape.length(0), shape.length(1)) - 1) / LONGEST_SIDE + 1;
        DoubleSummaryStatistics range = LongStream.range(0, shape.cells())
                .mapToDouble(comparison.expected().cells()::get)
                .filter(Double::isFinite)
                .summaryStatistics();
        boolean eightBit = range.getMin() > -32 && range.getMax() > 8 && range.getMax() < 288;
        double black = eightBit ? 0 : range.getMin();
        double white = eightBit ? 255 : range.getMax();
        BufferedImage mask = blank(shape, step, BufferedImage.TYPE_BYTE_BINARY);
        outliers.cells()
                .map(cell -> cell / shape.length(2))
                .forEach(pixel -> mask.getRaster()
                        .setSample(
                                (int) (pixel % shape.length(1)) / step, (int) (pixel / shape.length(1)) / step, 0, 1));
        return Json.object()
                .put("kind", "frame")
                .put("frame", address(draw(comparison.observed(), step, black, white), "jpeg"))
                .put("background", address(draw(comparison.expected(), step, black, white), "jpeg"))
                .put("mask", address(mask, "png"));
    }

    private static BufferedImage blank(Shape shape, int step, int type) {
        return new BufferedImage((shape.length(1) - 1) / step + 1, (shape.length(0) - 1) / step + 1, type);
    }

    private static BufferedImage draw(Slab slab, int step, double black, double white) {
        Shape shape = slab.shape();
        int channels = shape.length(2);
        // The last of two or four channels is the opacity, which is left out.
        int drawn = channels < 3 ? 1 : 3;
        BufferedImage image =
                blank(shape, step, drawn == 1 ? BufferedImage.TYPE_BYTE_GRAY : BufferedImage.TYPE_INT_RGB);
        WritableRaster raster = image.getRaster();
        for (int y = 0; y < image.getHeight(); y++) {
            for (int x = 0; x < image.getWidth(); x++) {
                long pixel = ((long) y * shape.length(1) + x) * step * channels;
                for (int channel = 0; channel < drawn; channel++) {
                    double level = (slab.cells().get(pixel + channel) - black) / (white - black);
                    raster.setSample(x, y, channel, (int) Math.round(255 * Math.max(0, Math.min(1, level))));
                }
            }
        }
        return image;
    }

    private static String address(BufferedImage image, String format) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, format, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return "data:image/" + format + ";base64," + Base64.getEncoder().encodeToString(bytes.toByteArray());
    }
}
